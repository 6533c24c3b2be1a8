"""What every way of signing in shares: the form, its token, tickets for the next step, and the session at the end."""

import base64
import hmac
import re
import secrets

from starlette.requests import Request
from starlette.responses import RedirectResponse, Response

from console.pages.frame.rendering import page
from console.web.access import COOKIE, hub_of
from console.web.cookies import set_cookie
from dispatcher.access.sessions import end_session, open_session
from dispatcher.access.users import User
from dispatcher.engine.unit_of_work import UnitOfWork

FORM_COOKIE = "tocsin_sign_in"
TICKET_LASTS = 900  # seconds

_FORM_TOKEN = re.compile(r"[0-9a-f]{64}")
_TICKET = re.compile(r"(([0-9]{1,12})\.[0-9a-f]{16}\.([\w-]*))\.([0-9a-f]{64})", re.ASCII)
# Browsers read a backslash as a slash and skip tabs and newlines, so those could spell "//host" too.
_LOCAL_PATH = re.compile(r"/(?!/)[^\\\x00-\x1f\x7f]{0,2000}")


def form_page(
    request: Request, status: int, wanted: str, name: str = "", trouble: str = "", **more: object
) -> Response:
    more |= {"next": wanted, "form_token": form_token(request), "has_sso": bool(hub_of(request).oidc)}
    return with_form_cookie(request, page(request, "sign_in.html", status, name=name, trouble=trouble, **more))


def with_form_cookie(request: Request, response: Response) -> Response:
    set_cookie(request, response, FORM_COOKIE, form_token(request), "/sign-in")
    return response


def form_token(request: Request) -> str:
    """The browser's token, or a new one. It is kept, so that a form in another tab still works."""
    if not hasattr(request.state, "form_token"):
        given = request.cookies.get(FORM_COOKIE, "")
        request.state.form_token = given if _FORM_TOKEN.fullmatch(given) else secrets.token_hex(32)
    return str(request.state.form_token)


def from_our_form(request: Request, given: str) -> bool:
    """Checks the form's token, and also Sec-Fetch-Site, since a neighbouring subdomain could plant the cookie."""
    ours = request.headers.get("sec-fetch-site") not in ("cross-site", "same-site")
    return ours and hmac.compare_digest(given.encode(errors="replace"), form_token(request).encode())


def local_path(path: str) -> str:
    return path if _LOCAL_PATH.fullmatch(path) else "/"


def seal(request: Request, purpose: str, text: str) -> str:
    """Any node of the site gives the same seal, and only for this browser."""
    sealed = "\n".join((purpose, form_token(request), text)).encode()
    return hmac.digest(hub_of(request).engine.state.secret.encode(), sealed, "sha256").hex()


def ticket_for(request: Request, purpose: str, wanted: str) -> str:
    """Lets this browser take the next step at any node, with nothing stored."""
    packed = base64.urlsafe_b64encode(wanted.encode(errors="replace")).decode().rstrip("=")
    claim = f"{int(hub_of(request).engine.clock.now())}.{secrets.token_hex(8)}.{packed}"
    return f"{claim}.{seal(request, purpose, claim)}"


def wanted_by(request: Request, purpose: str, ticket: str) -> str | None:
    """The page that the ticket leads to, or None if it is not valid."""
    match = _TICKET.fullmatch(ticket)
    if not match or not hmac.compare_digest(match[4], seal(request, purpose, match[1])):
        return None
    is_fresh = abs(hub_of(request).engine.clock.now() - int(match[2])) < TICKET_LASTS
    return base64.urlsafe_b64decode(match[3] + "==").decode() if is_fresh else None


async def replace_session(request: Request, work: UnitOfWork, user: User) -> str:
    await end_session(work.tx, request.cookies.get(COOKIE, ""))
    return await open_session(work.tx, user, work.now)


def signed_in(request: Request, secret: str, wanted: str) -> Response:
    response = RedirectResponse(wanted, 303)
    set_cookie(request, response, COOKIE, secret)
    return response
