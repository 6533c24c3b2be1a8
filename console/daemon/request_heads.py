"""Limits the size of a request's head, and how long it and the body may take. Uvicorn's fast parser does neither."""

import asyncio
from contextlib import suppress
from typing import Any, cast

import httptools
from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol

MAX_HEAD = 32 * 1024
HEAD_WITHIN = 20  # seconds
BODY_WITHIN = 30  # seconds, and what its size adds
BODY_RATE = 8 * 1024  # bytes that add a second, so that a large file gets through a slow line

_TOO_LARGE = "431 Request Header Fields Too Large", f"The request line and headers may have {MAX_HEAD:,} bytes"
_TOO_SLOW = "408 Request Timeout", f"The request line and headers must arrive within {HEAD_WITHIN} seconds"
_BODY_TOO_SLOW = (
    "408 Request Timeout",
    f"The body must arrive within {BODY_WITHIN} seconds, and one more for each {BODY_RATE:,} bytes",
)


class LimitedHeads(asyncio.Protocol):
    """Stands in front of uvicorn's protocol. A parser of its own says where each head ends.

    Uvicorn does not document the class that this wraps. Its settings limit a head's size only with the slower h11
    parser, and its time with neither.
    """

    def __init__(self, **options: Any) -> None:
        self._http: asyncio.Protocol = HttpToolsProtocol(**options)
        self._parser = httptools.HttpRequestParser(self)  # type: ignore[arg-type, unused-ignore]
        self._pending = 0  # bytes since the last head or piece of a body, so trailers are limited too
        self._in_body = False
        self._earned = 0.0  # seconds that the body has added since its deadline was set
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
        if self._in_body:
            self._deadline = self._deadline or asyncio.get_running_loop().call_later(BODY_WITHIN, self._body_is_due)
        elif self._pending:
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
        self._pending, self._in_body, self._earned = 0, True, 0
        self._stop_waiting()

    def on_body(self, body: bytes) -> None:
        self._pending = 0
        self._earned += len(body) / BODY_RATE

    def on_message_complete(self) -> None:
        self._pending, self._in_body = 0, False
        self._stop_waiting()

    def _body_is_due(self) -> None:
        if self._earned:
            self._deadline = asyncio.get_running_loop().call_later(self._earned, self._body_is_due)
            self._earned = 0
        else:
            self._refuse(*_BODY_TOO_SLOW)

    def _start_waiting(self) -> None:
        self._deadline = self._deadline or asyncio.get_running_loop().call_later(HEAD_WITHIN, self._refuse, *_TOO_SLOW)

    def _stop_waiting(self) -> None:
        if self._deadline:
            self._deadline.cancel()
            self._deadline = None

    def _refuse(self, status: str, reason: str) -> None:
        has_asked = self._pending or self._in_body
        if has_asked and not self._transport.is_closing():
            head = (
                f"HTTP/1.1 {status}\r\ncontent-type: text/plain\r\ncontent-length: {len(reason)}\r\nconnection: close"
            )
            self._transport.write(f"{head}\r\n\r\n{reason}".encode())
        self._transport.close()
