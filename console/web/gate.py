"""Checks each request first. A path needs a token or session unless it is listed as open, and sizes are limited."""

from collections.abc import Callable

from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from config.refusals import Forbidden, Refusal
from config.sentences import sentence
from console.web.access import identify
from console.web.problems import problem_response
from console.web.request_limits import check_head, whole_body
from console.wiring.hub import Hub

SIGN_IN_PATHS = ("/sign-in", "/sign-in/first", "/sign-in/code", "/sign-in/sso", "/sign-in/sso/callback")
DISPLAY_SIGN_IN = "/display"
OPEN_PATHS = frozenset(
    {DISPLAY_SIGN_IN, "/healthz", "/readyz", "/metrics", "/openapi.json", "/plan.schema.json", *SIGN_IN_PATHS}
)
OPEN_PREFIXES = ("/webhooks/", "/a/", "/static/")
DISPLAY_PATHS = frozenset({"/wall", "/site-banner", "/api/v1/events", "/sign-out"})  # all that a display may ask for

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
            check_head(scope)
            if path not in OPEN_PATHS and not path.startswith(OPEN_PREFIXES):
                request.state.caller = await identify(hub, request)
                if request.state.caller.display and path not in DISPLAY_PATHS:
                    raise Forbidden(sentence("A display shows only the wall"))
            receive = await whole_body(request, receive)
        except HTTPException as excess:
            await problem_response(excess)(scope, receive, send_with_headers)
        except Refusal as refusal:
            await self._refuse(request, refusal)(scope, receive, send_with_headers)
        except ConnectionAbortedError:
            return
        else:
            await self._app(scope, receive, self._kept_in_scope(request, receive, send_with_headers))

    def _kept_in_scope(self, request: Request, receive: Receive, send: Send) -> Send:
        """A page that names no role is for viewers. Its answer is withheld from a limited administrator."""
        caller = getattr(request.state, "caller", None)
        if caller is None or caller.organisation is None or request.method not in ("GET", "HEAD"):
            return send

        async def guarded(message: Message) -> None:
            if getattr(request.state, "is_scoped", False):
                await send(message)
            elif message["type"] == "http.response.start":
                await self._refuse(request, caller.scope.refusal)(request.scope, receive, send)

        return guarded
