"""Limits the size of a request's line and headers, and how long they may take. Uvicorn's fast parser does neither."""

import asyncio
from contextlib import suppress
from typing import Any, cast

import httptools
from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol

MAX_HEAD = 32 * 1024
HEAD_WITHIN = 20  # seconds

_TOO_LARGE = "431 Request Header Fields Too Large", f"The request line and headers may have {MAX_HEAD:,} bytes"
_TOO_SLOW = "408 Request Timeout", f"The request line and headers must arrive within {HEAD_WITHIN} seconds"


class LimitedHeads(asyncio.Protocol):
    """Stands in front of uvicorn's protocol. A parser of its own says where each head ends."""

    def __init__(self, **options: Any) -> None:
        self._http: asyncio.Protocol = HttpToolsProtocol(**options)
        self._parser = httptools.HttpRequestParser(self)  # type: ignore[arg-type, unused-ignore]
        self._pending = 0  # bytes since the last head or piece of a body, so trailers are limited too
        self._in_body = False
        self._deadline: asyncio.TimerHandle | None = None

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self._transport = cast(asyncio.Transport, transport)
        self._http.connection_made(transport)
        self._start_waiting()

    def data_received(self, data: bytes) -> None:
        while data and not self._transport.is_closing():
            room = MAX_HEAD - self._pending
            piece, data = data[:room], data[room:]
            self._pending += len(piece)
            with suppress(httptools.HttpParserError, httptools.HttpParserUpgrade):  # uvicorn answers these
                self._parser.feed_data(piece)
            if self._pending >= MAX_HEAD:
                self._refuse(*_TOO_LARGE)
            else:
                self._http.data_received(piece)
        if self._pending and not self._in_body:
            self._start_waiting()

    def connection_lost(self, exc: Exception | None) -> None:
        self._stop_waiting()
        del self._parser  # it refers back to this object
        self._http.connection_lost(exc)

    def eof_received(self) -> bool | None:
        return self._http.eof_received()

    def pause_writing(self) -> None:
        self._http.pause_writing()

    def resume_writing(self) -> None:
        self._http.resume_writing()

    def on_message_begin(self) -> None:
        self._pending = self._pending or 1  # it began in the same piece as the last one ended

    def on_headers_complete(self) -> None:
        self._pending, self._in_body = 0, True
        self._stop_waiting()

    def on_body(self, _body: bytes) -> None:
        self._pending = 0

    def on_message_complete(self) -> None:
        self._pending, self._in_body = 0, False

    def _start_waiting(self) -> None:
        self._deadline = self._deadline or asyncio.get_running_loop().call_later(HEAD_WITHIN, self._refuse, *_TOO_SLOW)

    def _stop_waiting(self) -> None:
        if self._deadline:
            self._deadline.cancel()
            self._deadline = None

    def _refuse(self, status: str, reason: str) -> None:
        if self._pending and not self._transport.is_closing():  # a connection that never asked gets no answer
            head = (
                f"HTTP/1.1 {status}\r\ncontent-type: text/plain\r\ncontent-length: {len(reason)}\r\nconnection: close"
            )
            self._transport.write(f"{head}\r\n\r\n{reason}".encode())
        self._transport.close()
