"""How large a request may be, and how long its body may take."""

import asyncio
from http import HTTPStatus

from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.types import Message, Receive, Scope

from config.cap_settings import MAX_CAP_BYTES
from config.refusals import TooLarge
from config.sentences import sentence
from policies.plan.decoding import MAX_BYTES as MAX_PLAN_BYTES
from rosters.duty.events import MAX_BYTES as MAX_CALENDAR_BYTES
from rosters.sheets.limits import MAX_BYTES as MAX_ROSTER_BYTES

MAX_HEAD = 32 * 1024
BODY_WITHIN = 30  # seconds, and what its size adds
BODY_RATE = 8 * 1024  # bytes that add a second, so that a large file gets through a slow line
MAX_BODY = 64 * 1024
# The larger limits for uploaded files, by how the request's path ends.
_LARGER = {"/roster/imports": MAX_ROSTER_BYTES, "/calendar": MAX_CALENDAR_BYTES, "/v1/cap": MAX_CAP_BYTES}

_HANG_UP = {"Connection": "close"}


def check_head(scope: Scope) -> None:
    """The server stops reading a head at the limit, but lets a larger one through if it arrived in one piece."""
    size = (
        len(scope["path"])
        + len(scope["query_string"])
        + sum(len(name) + len(value) for name, value in scope["headers"])
    )
    if size > MAX_HEAD:
        reason = f"The request line and headers may have {MAX_HEAD:,} bytes"
        raise HTTPException(HTTPStatus.REQUEST_HEADER_FIELDS_TOO_LARGE, reason, _HANG_UP)


async def whole_body(request: Request, receive: Receive) -> Receive:
    """Reads the whole body, or stops as soon as it is known to pass a limit. Returns a `receive` that replays it."""
    chunks: list[bytes] = []
    announced, size, more = int(request.headers.get("content-length", 0)), 0, True
    limit, due = _most_bytes(request.scope["path"]), asyncio.get_running_loop().time() + BODY_WITHIN
    while more and max(announced, size) <= limit:
        message = await _next_piece(receive, due + size / BODY_RATE)
        chunks.append(message.get("body", b""))
        size, more = size + len(chunks[-1]), message.get("more_body", False)
    if max(announced, size) > limit:
        raise TooLarge(sentence("The request is too large: the limit is {limit} bytes", limit=f"{limit:,}"))
    unread = [{"type": "http.request", "body": b"".join(chunks)}]

    async def replay() -> Message:
        return unread.pop() if unread else await receive()

    return replay


def _most_bytes(path: str) -> int:
    if path.startswith(("/api/v1/plans/", "/plans/_draft/")):
        return MAX_PLAN_BYTES
    files = _LARGER.items() if path.startswith("/api/") else ()
    return next((limit for ending, limit in files if path.endswith(ending)), MAX_BODY)


async def _next_piece(receive: Receive, due: float) -> Message:
    try:
        async with asyncio.timeout_at(due):
            message = await receive()
    except TimeoutError:
        reason = f"The body must arrive within {BODY_WITHIN} seconds, and one more for each {BODY_RATE:,} bytes"
        raise HTTPException(HTTPStatus.REQUEST_TIMEOUT, reason, _HANG_UP) from None
    if message["type"] == "http.disconnect":
        raise ConnectionAbortedError
    return message
