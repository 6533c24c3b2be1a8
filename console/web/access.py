"""Who is asking: a program with a token, or a browser with a cookie."""

import hmac
from contextlib import suppress

from starlette.requests import Request

from config.refusals import Forbidden, Unauthenticated, Unavailable
from config.sentences import sentence
from console.wiring.hub import Hub
from dispatcher.access.sessions import RENEW_EVERY, find_session, renew_session
from dispatcher.access.tokens import AccessRole, Caller, find_token, note_use

COOKIE = "tocsin_session"
CSRF_HEADER = "x-csrf-token"


async def identify(hub: Hub, request: Request) -> Caller:
    scheme, _, secret = request.headers.get("authorization", "").partition(" ")
    if not scheme and COOKIE in request.cookies:
        return await _signed_in(hub, request)
    if scheme.lower() == "bearer" and (caller := await _token_holder(hub, secret.strip())):
        return caller
    raise Unauthenticated(
        sentence("Send a valid token as `Authorization: Bearer TOKEN`; `tocsin token create` makes one")
    )


async def _token_holder(hub: Hub, secret: str) -> Caller | None:
    async with hub.engine.database.reading() as tx:
        token = await find_token(tx, secret)
    if token is None:
        return None
    now = hub.engine.clock.now()
    if token.has_expired(now):
        raise Unauthenticated(sentence("This token has expired. An administrator can make a new one"))
    if token.is_use_due_noting(now):
        with suppress(Unavailable):
            await hub.engine.run(lambda work: note_use(work.tx, token, work.now))
    return token.caller


async def _signed_in(hub: Hub, request: Request) -> Caller:
    engine, secret = hub.engine, request.cookies[COOKIE]
    async with engine.database.reading() as tx:
        session = await find_session(tx, secret)
    now = engine.clock.now()
    if session is None or not session.holds(now, during_incident=any(True for _ in engine.state.active())):
        raise Unauthenticated(sentence("Your session has ended. Sign in again"))
    if request.method not in ("GET", "HEAD"):
        given = request.headers.get(CSRF_HEADER, "")
        if not hmac.compare_digest(given.encode(), csrf_token(request).encode()):
            raise Forbidden(sentence("This page is out of date. Reload it and try again"))
    if now - session.renewed_at >= RENEW_EVERY:
        with suppress(Unavailable):  # the session still holds, and the next request tries again
            await engine.run(lambda work: renew_session(work.tx, secret, work.now))
    return session.caller


def csrf_token(request: Request) -> str:
    """Derived from the session cookie, which another site can make a browser send but cannot read."""
    return hmac.digest(request.cookies.get(COOKIE, "").encode(), b"csrf", "sha256").hex()


def caller_of(request: Request, role: AccessRole = "viewer", *, scoped: bool = False) -> Caller:
    """Refuses a limited administrator, unless the route says that it is `scoped`: that it keeps to `caller.scope`."""
    caller: Caller = request.state.caller
    request.state.is_scoped = scoped
    if not scoped:
        caller.scope.check_whole_site()
    if not caller.may(role, scoped):
        raise Forbidden(
            sentence(
                "This needs the role {needed}; {name} has the role {held}",
                needed=role,
                name=caller.name,
                held=caller.role,
            )
        )
    return caller


def hub_of(request: Request) -> Hub:
    hub: Hub = request.scope["hub"]
    return hub
