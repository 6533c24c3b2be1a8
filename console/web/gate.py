"""Checks each request first. A path needs a token or session unless it is listed as open, and bodies are limited."""

from collections.abc import Callable

from starlette.requests import Request
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from config.cap_settings import MAX_CAP_BYTES
from config.refusals import Refusal, TooLarge
from config.sentences import sentence
from console.web.access import identify
from console.wiring.hub import Hub
from rosters.duty.events import MAX_BYTES as MAX_CALENDAR_BYTES
from rosters.sheets.limits import MAX_BYTES as MAX_ROSTER_BYTES

OPEN_PATHS = frozenset({"/healthz", "/readyz", "/metrics", "/openapi.json", "/sign-in"})
OPEN_PREFIXES = ("/webhooks/", "/a/", "/static/")

MAX_BODY = 64 * 1024
# The larger limits for uploaded files, by how the request's path ends.
_LARGER = {"/roster/imports": MAX_ROSTER_BYTES, "/calendar": MAX_CALENDAR_BYTES, "/v1/cap": MAX_CAP_BYTES}

_POLICY = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'"
_HEADERS = [
    (b"content-security-policy", f"{_POLICY}; form-action 'self'; base-uri 'none'; frame-ancestors 'none'".encode()),
    (b"x-content-type-options", b"nosniff"),
    (b"referrer-policy", b"same-origin"),
]


class Gate:
    def __init__(self, app: ASGIApp, hub: Hub, refuse: Callable[[Request, Exception], Response]) -> None:
        self._app = app
        self._hub = hub
        self._refuse = refuse

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        path, request, hub = scope["path"], Request(scope), scope.setdefault("hub", self._hub)
        caching = (b"cache-control", b"no-cache" if path.startswith("/static/") else b"no-store")

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                message["headers"] = [*message["headers"], *_HEADERS, caching]
            await send(message)

        try:
            if path not in OPEN_PATHS and not path.startswith(OPEN_PREFIXES):
                request.state.caller = await identify(hub, request)
            receive = await _bounded(request, receive, _limit(path))
        except Refusal as refusal:
            await self._refuse(request, refusal)(scope, receive, send_with_headers)
        except ConnectionAbortedError:
            return
        else:
            await self._app(scope, receive, send_with_headers)


def _limit(path: str) -> int:
    files = _LARGER.items() if path.startswith("/api/") else ()
    return next((limit for ending, limit in files if path.endswith(ending)), MAX_BODY)


async def _bounded(request: Request, receive: Receive, limit: int) -> Receive:
    """Read the whole body, or stop as soon as it is known to pass the limit."""
    chunks: list[bytes] = []
    announced, size, more = int(request.headers.get("content-length", 0)), 0, True
    while more and max(announced, size) <= limit:
        message = await receive()
        if message["type"] == "http.disconnect":
            raise ConnectionAbortedError
        chunks.append(message.get("body", b""))
        size, more = size + len(chunks[-1]), message.get("more_body", False)
    if max(announced, size) > limit:
        raise TooLarge(sentence("The request is too large: the limit is {limit} bytes", limit=f"{limit:,}"))
    unread = [{"type": "http.request", "body": b"".join(chunks)}]

    async def replay() -> Message:
        return unread.pop() if unread else await receive()

    return replay
