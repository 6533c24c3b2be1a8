"""A call of ours, from dialling until someone picks up."""

import asyncio
from collections.abc import Callable

from adapters.sip import outcomes, wire
from adapters.sip.dialling import dialled, uri_of
from adapters.sip.line import Line, after
from adapters.sip.pbx import Pbx
from adapters.sip.settings import SipSettings
from policies.exchange.outcomes import Receipt

QUICK_NEWS = 0.4  # seconds, after which the PBX is asked whether it is there
PBX_PATIENCE = 3.0
PHONE_CLEARS_IN = 1.0
CHECK_EVERY = 1.0
MISSES = 2  # in a row, after which the PBX is taken for dead


class Ringing:
    def __init__(self, line: Line, settings: SipSettings, pbx: Pbx) -> None:
        self._line, self._settings, self._pbx = line, settings, pbx
        self._has_rung = self._is_pbx_gone = False

    async def dial(self, number: str) -> Receipt | None:
        """Returns once it is known whether the PBX took the call: None if it did, and otherwise the failure."""
        line, settings = self._line, self._settings
        identity = f"<sip:{settings.from_number}@{settings.server}>"
        headers = dict.fromkeys(
            ("P-Asserted-Identity", "P-Preferred-Identity") if settings.from_number else (), identity
        )
        line.tell(wire.Dial(line.name, uri_of(dialled(number, settings), settings), headers))
        # A mobile may take ten seconds to start ringing, so silence alone does not show that the PBX is dead.
        until = after(PBX_PATIENCE)
        if not (await line.has_news(after(QUICK_NEWS)) or await self._pbx.answers() or await line.has_news(until)):
            return outcomes.PBX_GONE
        if line.unread and isinstance(first := line.unread[0], wire.Ended):
            ending = await self._meaning_of(first)
            return ending if ending.status == "failed" else None
        return None

    async def dial_after(self, earlier: Line, number: str) -> Receipt | None:
        """For someone who is on another line of ours, and would be busy."""
        await earlier.released.wait()
        if news := await self._line.next(after(PHONE_CLEARS_IN)):
            return outcomes.CALLED_OFF if isinstance(news, wire.HangUp) else outcomes.CUT_OFF
        return await self.dial(number)

    async def until_picked_up(self, on_ringing: Callable[[], None] = lambda: None) -> Receipt | None:
        """Returns None if someone did, and otherwise how the call ended."""
        watching = asyncio.create_task(self._watch_the_pbx())
        until = after(self._settings.ring_seconds)
        try:
            while news := await self._line.next(until):
                match news:
                    case wire.PickedUp():
                        return None
                    case wire.Ringing() if not self._has_rung:
                        self._has_rung, until = True, after(self._settings.ring_seconds)
                        on_ringing()
                    case wire.HangUp():
                        return outcomes.PBX_GONE if self._is_pbx_gone else outcomes.CALLED_OFF
                    case wire.Ended():
                        return await self._meaning_of(news)
        finally:
            watching.cancel()
        return outcomes.NOT_PICKED_UP if self._has_rung else outcomes.NEVER_RANG

    async def checked(self, ending: Receipt) -> Receipt:
        """A call that ended with nothing said by the far end may have lost its PBX, and must then be made again."""
        if ending not in (outcomes.HEARD, outcomes.NOT_PICKED_UP) or not self._pbx.has_ever_answered:
            return ending
        for _ in range(MISSES):
            if await self._pbx.answers():
                return ending
        return outcomes.PBX_GONE

    async def _watch_the_pbx(self) -> None:
        """Over UDP, a PBX that dies during the ringing would otherwise pass for someone who does not pick up."""
        misses = 0
        while misses < MISSES:
            misses = 0 if await self._pbx.answers() else misses + 1
            await asyncio.sleep(0 if misses == MISSES else CHECK_EVERY)
        if self._pbx.has_ever_answered:  # some answer nothing but calls
            self._is_pbx_gone = True
            self._line.ask_to_hang_up()

    async def _meaning_of(self, ended: wire.Ended) -> Receipt:
        if ended.is_lost:
            return outcomes.CUT_OFF
        # A wrong password may also end a call with no status, or with the 403 that a barred number gets.
        trouble = await self._pbx.login_trouble() if ended.status in (None, 403) else None
        if trouble and trouble != outcomes.NO_ANSWER_FROM_PBX:
            return Receipt("", "failed", reason=trouble, provider_fault=True)
        return outcomes.unconnected(ended.status, has_rung=self._has_rung)
