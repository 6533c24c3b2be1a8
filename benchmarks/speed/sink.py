"""Takes HTTP posts and mails as fast as it can, in a process of its own, and notes when they came."""

import asyncio
import json
import sys
import time
from dataclasses import asdict, dataclass
from typing import cast

import httptools
import uvloop

MARK = b"MARKED"  # in the text of the activation whose first message is looked for


@dataclass
class Tally:
    count: int = 0
    first: float = 0.0
    last: float = 0.0
    first_marked: float = 0.0
    sample: str = ""


class Counter:
    def __init__(self) -> None:
        self.tally, self.total = Tally(), 0
        self.senders: set[asyncio.Transport] = set()
        self._wanted, self._reached = 0, asyncio.Event()

    def take(self, body: bytes) -> None:
        tally, now = self.tally, time.time()
        self.total += 1
        tally.count, tally.last = tally.count + 1, now
        if not tally.first:
            tally.first, tally.sample = now, body.decode(errors="replace")
        if not tally.first_marked and MARK in body:
            tally.first_marked = now
        if tally.count == self._wanted:
            self._reached.set()

    async def collect(self, wanted: int) -> Tally:
        """Waits for that many, and starts afresh."""
        self._wanted, self._reached = wanted, asyncio.Event()
        if self.tally.count < wanted:
            await self._reached.wait()
        tally, self.tally = self.tally, Tally()
        return tally


class Http(asyncio.Protocol):
    def __init__(self, counter: Counter) -> None:
        self._counter, self._parser = counter, httptools.HttpRequestParser(self)
        self._url = self._body = b""

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self._transport = cast(asyncio.Transport, transport)

    def data_received(self, data: bytes) -> None:
        self._parser.feed_data(data)

    def on_url(self, url: bytes) -> None:
        self._url, self._body = url, b""

    def on_body(self, body: bytes) -> None:
        self._body += body

    def on_message_complete(self) -> None:
        if self._url.startswith(b"/collect/"):
            self._collecting = asyncio.create_task(self._collect(int(self._url.rpartition(b"/")[2])))
        elif self._url == b"/hang-up":
            while self._counter.senders:
                self._counter.senders.pop().close()
            self._answer(b"200 OK", b"{}")
        elif self._parser.get_method() == b"GET":
            self._answer(b"200 OK", b'{"messages": []}')
        else:
            self._counter.take(self._body)
            self._counter.senders.add(self._transport)
            status = b"201 Created" if self._url.endswith(b".json") else b"200 OK"
            self._answer(status, b'{"sid": "SM%032d", "status": "queued"}' % self._counter.total)

    async def _collect(self, wanted: int) -> None:
        self._answer(b"200 OK", json.dumps(asdict(await self._counter.collect(wanted))).encode())

    def _answer(self, status: bytes, body: bytes) -> None:
        head = b"HTTP/1.1 %b\r\nContent-Type: application/json\r\nContent-Length: %d\r\n\r\n" % (status, len(body))
        self._transport.write(head + body)


async def take_mail(counter: Counter, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
    writer.write(b"220 sink\r\n")
    while line := await reader.readline():
        if line.upper().startswith(b"DATA"):
            writer.write(b"354 go on\r\n")
            counter.take(await reader.readuntil(b"\r\n.\r\n"))
        writer.write(b"250 OK\r\n")
    writer.close()


async def serve(http_port: int, smtp_port: int) -> None:
    counter = Counter()
    await asyncio.start_server(lambda reader, writer: take_mail(counter, reader, writer), "127.0.0.1", smtp_port)
    server = await asyncio.get_running_loop().create_server(
        lambda: Http(counter), "127.0.0.1", http_port, backlog=16384
    )
    print("listening", flush=True)
    await server.serve_forever()


if __name__ == "__main__":
    uvloop.run(serve(int(sys.argv[1]), int(sys.argv[2])))
