"""The audio of one telephone: it keeps what it hears, and may press a key. SIPp does its signalling."""

import asyncio
import struct
import time
from collections.abc import Iterator
from itertools import count
from typing import Any, Literal, NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

RATE, PACKET = 8000, 160  # samples
A_LAW, EVENT = 8, 101  # payload types
GONE_AFTER = 12  # seconds with no packet; longer than the wait for a key
_PACKETS_A_PRESS = 6
_TONES = {"1": (697, 1209), "2": (697, 1336), "3": (697, 1477)}


def _a_law_levels() -> NDArray[np.int16]:
    code = np.arange(256) ^ 0x55
    segment, step = code >> 4 & 7, (code & 15) * 16 + 8
    size = np.where(segment, (step + 256) << np.maximum(segment - 1, 0), step)
    return np.where(code & 0x80, size, -size).astype(np.int16)


LEVELS = _a_law_levels()


def a_law(samples: NDArray[Any]) -> bytes:
    order = LEVELS.argsort()
    edges = (LEVELS[order][1:].astype(int) + LEVELS[order][:-1]) / 2
    return bytes(order[edges.searchsorted(samples)].astype(np.uint8))


class Press(NamedTuple):
    key: str
    way: Literal["event", "tones"]
    after: float  # seconds into the call


class Handset(asyncio.DatagramProtocol):
    def __init__(self, press: Press | None = None) -> None:
        self.press = press
        self.calls: set[bytes] = set()  # by the id of their streams
        self.first_heard = self.last_heard = 0.0
        self._heard = bytearray()

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self.transport = cast(asyncio.DatagramTransport, transport)
        self.port: int = transport.get_extra_info("sockname")[1]

    def datagram_received(self, packet: bytes, sender: tuple[Any, ...]) -> None:
        if len(packet) <= 12 or packet[1] & 0x7F != A_LAW:
            return
        self.last_heard = time.monotonic()
        if not self.calls:  # a second call gets no key, so that it cannot make up for a lost one
            self.first_heard = self.last_heard
            self._talking = asyncio.create_task(self._talk(sender))
        self.calls.add(packet[8:12])
        self._heard += packet[12:]

    @property
    def is_done(self) -> bool:
        return bool(self.calls) and time.monotonic() - self.last_heard > GONE_AFTER

    @property
    def samples(self) -> NDArray[np.int16]:
        return LEVELS[np.frombuffer(self._heard, np.uint8)]

    async def _talk(self, to: tuple[Any, ...]) -> None:
        for number, (kind, stamp, payload) in enumerate(self._packets()):
            await asyncio.sleep(self.first_heard + number * PACKET / RATE - time.monotonic())
            if self.is_done or self.transport.is_closing():
                return
            if time.monotonic() - self.last_heard < 1:
                header = struct.pack(">BBHII", 0x80, kind, number & 0xFFFF, stamp * PACKET, self.port)
                self.transport.sendto(header + payload, to)

    def _packets(self) -> Iterator[tuple[int, int, bytes]]:
        """The type, time and payload of each."""
        hiss = a_law(np.random.default_rng(self.port).normal(0, 60, PACKET))
        start = round(self.press.after * RATE / PACKET) if self.press else 0
        for now in count():
            held = now - start
            if self.press and self.press.way == "tones" and 0 <= held < _PACKETS_A_PRESS:
                seconds = (held * PACKET + np.arange(PACKET)) / RATE
                yield A_LAW, now, a_law(5000 * np.sin(2 * np.pi * np.outer(seconds, _TONES[self.press.key])).sum(1))
            elif self.press and self.press.way == "event" and 0 <= held < _PACKETS_A_PRESS + 2:
                has_ended, length = held >= _PACKETS_A_PRESS - 1, min(held + 1, _PACKETS_A_PRESS) * PACKET
                payload = struct.pack(">BBH", int(self.press.key), 10 | 0x80 * has_ended, length)
                yield EVENT | 0x80 * (held == 0), start, payload
            else:
                yield A_LAW, now, hiss
