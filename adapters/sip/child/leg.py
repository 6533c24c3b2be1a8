"""One call in the SIP process: it carries out the daemon's commands, and reports what the far end does."""

import asyncio
import re
import time
from collections import deque
from collections.abc import Awaitable, Callable
from contextlib import suppress

from baresip import (
    AudioNotActive,
    AudioRestarted,
    BaresipError,
    Call,
    CallState,
    Event,
    StackEvent,
    TransferFailed,
)

from adapters.sip import wire
from adapters.sip.child.keypad import Keypad

TICK = 0.1
LEAD_IN = bytes(wire.BYTES_A_SECOND // 2)  # the sound's path may open a moment after the pick-up
PAUSE = bytes(wire.BYTES_A_SECOND)
TAIL = bytes(wire.BYTES_A_SECOND // 4)  # so that a hang-up does not cut the last word
TRANSFERS_WITHIN = 20.0


class Leg:
    def __init__(self, name: str, tell: Callable[[wire.Frame], None]) -> None:
        self.name, self._tell = name, tell
        self._commands: deque[wire.OfCall] = deque()
        self._wake = asyncio.Event()
        self._keypad = Keypad()
        self._unplayed = memoryview(b"")
        self._turn: int | None = None  # that is being played
        self._status: int | None = None
        self._state: CallState | None = None  # by its events, of which a dialled `Call` may have missed the first
        self._is_picked_up = self._has_spoken = False

    def obey(self, command: wire.OfCall) -> None:
        self._commands.append(command)
        self._wake.set()

    async def run(self, coming: Awaitable[tuple[Call, list[StackEvent]]]) -> None:
        """`coming` gives the call, and its events so far."""
        call, is_lost = None, False
        try:
            call, early = await coming
            for event in early:
                self._on_event(event)
            call.on(self._on_event)
            await self._serve(call)
        except Exception as error:  # its text may hold the number
            if is_lost := call is None or not self._is_over(call):
                self._tell(wire.Trouble(f"A call failed with {type(error).__name__}"))
        if call and not self._is_over(call):
            with suppress(BaresipError):
                await call.hangup()
        # A stalled daemon leaves the line silent. Whoever gives up on that has been told nothing.
        is_lost |= self._is_picked_up and not self._has_spoken
        self._tell(wire.Ended(self.name, self._status, is_lost))

    async def _serve(self, call: Call) -> None:
        while not self._is_over(call):
            self._wake.clear()
            match self._commands.popleft() if self._commands else None:
                case wire.HangUp():
                    return
                case wire.Transfer(uri=uri):
                    self._tell(await self._transfer(call, uri))
                case wire.Answer():
                    await call.answer()
                case wire.Play(turn=turn, pcm=pcm, times=times):
                    self._has_spoken = True
                    self._turn, self._unplayed = turn, memoryview(LEAD_IN + PAUSE.join([pcm] * times) + TAIL)
                    with suppress(AudioNotActive, AudioRestarted):
                        call.audio.flush_tx()
                    await asyncio.sleep(TICK)  # the flush comes a frame later, and would take the new speech too
                case None:
                    with suppress(AudioNotActive, AudioRestarted):
                        self._listen(call)
                        self._speak(call)
                    with suppress(TimeoutError):
                        await asyncio.wait_for(self._wake.wait(), TICK)

    def _is_over(self, call: Call) -> bool:
        return CallState.CLOSED in (self._state, call.state)

    def _on_event(self, event: StackEvent) -> None:
        match event.event:
            case Event.CALL_RINGING | Event.CALL_PROGRESS:
                self._tell(wire.Ringing(self.name))
            case Event.CALL_ESTABLISHED:
                self._state = CallState.ESTABLISHED
                self._is_picked_up = True
                self._tell(wire.PickedUp(self.name))
            case Event.CALL_DTMF_START:  # not its end, which is lost if they hang up with the key down
                self._press(self._keypad.signalled(event.text or "", time.monotonic()))
            case Event.CALL_CLOSED:
                self._state = CallState.CLOSED
                status = re.match(r"([1-6][0-9]{2})\b", event.text or "")
                self._status = int(status[1]) if status else None
                self._wake.set()

    def _listen(self, call: Call) -> None:
        heard = call.audio.read(4 * wire.BYTES_A_SECOND)
        if heard and self._state is CallState.ESTABLISHED:
            self._press(self._keypad.sounded(heard, time.monotonic()))

    def _press(self, keys: str) -> None:
        for key in keys:
            self._tell(wire.Key(self.name, key))

    def _speak(self, call: Call) -> None:
        if self._turn is None or self._state is not CallState.ESTABLISHED:
            return
        if self._unplayed:
            self._unplayed = self._unplayed[call.audio.write(self._unplayed) :]
        elif not call.audio.info().tx_buffered:
            self._tell(wire.Played(self.name, self._turn))
            self._turn = None

    async def _transfer(self, call: Call, uri: str) -> wire.OfCall:
        try:
            await call.transfer(uri, timeout=TRANSFERS_WITHIN)
        except TransferFailed as error:
            # Some PBXs hang up on us, with no report, once they have taken the call over.
            if error.status or not self._is_over(call):
                return wire.NotTransferred(self.name, error.status)
        return wire.Transferred(self.name)
