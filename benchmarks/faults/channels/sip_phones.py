# mypy: allow-untyped-calls
"""Telephones behind the PBX that pick up by themselves, and tell a call-out from a stand-down by its sound."""

import asyncio
import math
import struct
import wave
from collections import Counter
from itertools import pairwise
from pathlib import Path
from typing import Any

from benchmarks.faults.channels.people import People, Person
from benchmarks.faults.channels.waiting import comes_true
from tests.peers.telephones import Call, Ear, Telephones

RATE, PACKET = 8000, 160  # samples a second, and in a packet
HERTZ = {"call-out": 400, "stand-down": 1200, "other": 2000}
WHOLE = 45  # packets, of the 50 in a tone
SILENCE_BORNE = 10  # seconds, after which they hang up


def speech_command(folder: Path) -> list[str]:
    """Says each text as one second of a tone. Real speech would take half a minute, and have to be transcribed."""
    for kind, hertz in HERTZ.items():
        with wave.open(str(folder / f"{kind}.wav"), "wb") as sound:
            sound.setparams((1, 2, RATE, 0, "NONE", ""))
            samples = (round(12000 * math.sin(2 * math.pi * hertz * (n + 0.5) / RATE)) for n in range(RATE))
            sound.writeframes(struct.pack(f"<{RATE}h", *samples))
    choice = '*"call-out is over"*) kind=stand-down;; *Quay*"Press 1"*) kind=call-out;; *) kind=other;;'
    return ["sh", "-c", f'case "$(cat)" in {choice} esac; cat "$0/$kind.wav"', str(folder)]


class ToneEar(Ear):
    def __init__(self) -> None:
        self._packets: Counter[str] = Counter()

    @property
    def heard(self) -> str | None:
        return next((kind for kind, packets in self._packets.items() if packets >= WHOLE), None)

    def datagram_received(self, packet: bytes, _sender: Any) -> None:
        crossings = sum(
            (one ^ following) >> 7 for one, following in pairwise(packet[12:])
        )  # A-law's top bit is the sign
        self._packets.update(kind for kind, hertz in HERTZ.items() if abs(crossings * RATE / PACKET / 2 - hertz) < 100)


class SipPhones(Telephones):
    def __init__(self, people: People) -> None:
        super().__init__()
        self._people = people

    def datagram_received(self, raw: bytes, sender: Any) -> None:
        known = len(self.calls)
        super().datagram_received(raw, sender)
        for call in self.calls[known:]:
            self._people.start(_take(call, self._people.by_phone[call.number]))


async def _take(call: Call, person: Person) -> None:
    """They press their key in every call-out that they hear, and cannot know whether anything was listening."""
    call.ear = ear = ToneEar()
    call.rings()
    await asyncio.sleep(person.pause)
    if call.is_over:
        return
    picking_up = asyncio.create_task(call.picks_up())  # a dead PBX never passes on the ACK
    try:
        await comes_true(lambda: bool(ear.heard or call.is_over), SILENCE_BORNE)
        if ear.heard == "stand-down":
            person.is_stood_down = True
        elif ear.heard == "call-out":
            person.is_called_out("sip")
            if not call.is_over:
                person.has_answered = True
                await call.presses(person.digit)
                await comes_true(lambda: call.is_over, 2)
        if not call.is_over:
            call.hangs_up()
    finally:
        picking_up.cancel()
