"""Who is asking: a program with a token, or a browser with a cookie."""

import hmac

from starlette.requests import Request

from config.refusals import Forbidden, Unauthenticated
from console.hub import Hub
from dispatcher.store.tokens import AccessRole, Caller, token_holder

COOKIE = "tocsin_session"
CSRF_HEADER = "x-csrf-token"


async def identify(hub: Hub, request: Request) -> Caller:
    scheme, _, token = request.headers.get("authorization", "").partition(" ")
    by_cookie = not scheme
    secret = request.cookies.get(COOKIE, "") if by_cookie else token.strip()
    caller = None
    if secret and (by_cookie or scheme.lower() == "bearer"):
        async with hub.engine.database.reading() as tx:
            caller = await token_holder(tx, secret)
    if caller is None:
        raise Unauthenticated("Send a valid token as `Authorization: Bearer TOKEN`; `tocsin token create` makes one")
    if by_cookie and request.method not in ("GET", "HEAD"):
        given = request.headers.get(CSRF_HEADER, "")
        if not hmac.compare_digest(given.encode(), csrf_token(request).encode()):
            raise Forbidden("This page is out of date. Reload it and try again")
    return caller


def csrf_token(request: Request) -> str:
    """Another site can make a browser send the cookie, but cannot read it to work this out."""
    return hmac.digest(request.cookies.get(COOKIE, "").encode(), b"csrf", "sha256").hex()


def caller_of(request: Request, role: AccessRole = "viewer") -> Caller:
    caller: Caller = request.state.caller
    if not caller.may(role):
        raise Forbidden(f"This needs the role {role}; {caller.name} has the role {caller.role}")
    return caller


def hub_of(request: Request) -> Hub:
    hub: Hub = request.app.state.hub
    return hub
