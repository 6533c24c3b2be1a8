"""A mobile operator that speaks SMPP 3.4, and a real Kannel that reaches it as the manual's kannel.conf says."""

import asyncio
import struct
from collections import deque
from contextlib import suppress
from itertools import count

from tests.peers.kannel import OUR_NUMBER, Kannel
from tests.peers.loopback import HOST, free_port

SUBMIT, DELIVER, BIND, ENQUIRE, ANSWER = 4, 5, 9, 0x15, 0x80000000
SUBMIT_FAILED = 0x45
_IS_RECEIPT, _HAS_HEADER, _UCS2 = 0x04, 0x40, 8


class Operator:
    """Calls `on_text(to, words)` for each part that it takes, and reports it delivered.

    As a real one does, it offers each reply and report again until it is acknowledged."""

    def __init__(self, on_text):
        self.port = free_port()
        self.status, self.rejected = 0, 0  # its answer to every text, and how many it has refused
        self._on_text, self._numbers = on_text, count(1)
        self._offers, self._unacknowledged = deque(), {}
        self._server = self._link = None

    async def start(self):
        self._server = await asyncio.start_server(self._serve, HOST, self.port)

    async def stop(self):
        if self._server:
            self._server.close()
        if self._link:
            self._link.transport.abort()

    def text_us(self, sender, words, kind=0):
        ends = b"".join(b"\1\1" + number.lstrip("+").encode() + b"\0" for number in (sender, OUR_NUMBER))
        self._offers.append(b"\0" + ends + bytes([kind, *[0] * 8, len(words)]) + words.encode("ascii"))
        self._offer()

    def _offer(self):
        while self._link and not self._link.is_closing() and self._offers:
            self._unacknowledged[number := next(self._numbers)] = body = self._offers.popleft()
            _write(self._link, DELIVER, 0, number, body)

    async def _serve(self, reader, writer):
        with suppress(asyncio.IncompleteReadError, OSError):
            while not writer.is_closing():
                size, command, status, number = struct.unpack(">IIII", await reader.readexactly(16))
                body = await reader.readexactly(size - 16)
                if command == BIND:
                    _write(writer, ANSWER | BIND, 0, number, b"operator\0")
                    self._link = writer
                    self._offers.extendleft(reversed(self._unacknowledged.values()))
                    self._unacknowledged.clear()
                    self._offer()
                elif command == ENQUIRE:
                    _write(writer, ANSWER | ENQUIRE, 0, number)
                elif command == SUBMIT:
                    self._submit(writer, number, body)
                elif command == ANSWER | DELIVER and not status:
                    self._unacknowledged.pop(number, None)
        writer.close()

    def _submit(self, writer, number, body):
        if self.status:
            self.rejected += 1
            _write(writer, ANSWER | SUBMIT, self.status, number)
            return
        _service, rest = body.split(b"\0", 1)
        _sender, rest = rest[2:].split(b"\0", 1)
        digits, rest = rest[2:].split(b"\0", 1)
        kind, (_schedule, _validity, rest) = rest[0], rest[3:].split(b"\0", 2)
        wants_receipt, coding, words = rest[0], rest[2], rest[5 : 5 + rest[4]]
        words = words[words[0] + 1 :] if kind & _HAS_HEADER else words
        to, name = "+" + digits.decode().lstrip("+"), next(self._numbers)
        self._on_text(to, words.decode("utf-16-be" if coding == _UCS2 else "ascii", "replace"))
        _write(writer, ANSWER | SUBMIT, 0, number, b"%d\0" % name)
        if wants_receipt:
            dates = "submit date:2601010000 done date:2601010000"
            receipt = f"id:{name} sub:001 dlvrd:001 {dates} stat:DELIVRD err:000 text:"
            asyncio.get_running_loop().call_later(0.3, self.text_us, to, receipt, _IS_RECEIPT)


class SmppKannel(Kannel):
    """`link_up` and `link_down` start and stop the operator."""

    def __init__(self, folder, tocsin_url, operator):
        self._operator = operator
        super().__init__(folder, tocsin_url)

    async def link_up(self):
        await self._operator.start()
        await self._status_says(r"SMPP:\S+ \(online")

    async def link_down(self):
        await self._operator.stop()
        await self._status_says(r"SMPP:\S+ \((?!online)")

    def _smsc_group(self, written):
        ours = f"port = {self._operator.port}\nreconnect-delay = 1"
        assert "host = smsc.example.org\nport = 2775" in written
        return written.replace("smsc.example.org", HOST).replace("port = 2775", ours)

    async def _hang_up(self):
        await self._operator.stop()


def _write(link, command, status, number, body=b""):
    link.write(struct.pack(">IIII", 16 + len(body), command, status, number) + body)
