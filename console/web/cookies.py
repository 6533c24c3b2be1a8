"""Setting cookies, and recognising a browser in which a user has signed in before."""

import hmac
import secrets

from starlette.requests import Request
from starlette.responses import Response

from console.web.access import hub_of
from dispatcher.access.sessions import ABSOLUTE_LIMIT
from dispatcher.access.tokens import digest
from dispatcher.access.users import User


def set_cookie(request: Request, response: Response, name: str, value: str, path: str = "/") -> None:
    """An empty value removes the cookie. It survives closing the browser, since the database ends sessions."""
    secure = hub_of(request).settings.public_url.lower().startswith("https:")
    age = ABSOLUTE_LIMIT if value else 0
    response.set_cookie(name, value, max_age=age, path=path, secure=secure, httponly=True, samesite="lax")


def remember_browser(request: Request, response: Response, user: User) -> None:
    """Marks this browser as having given the user's present password, so that others' guesses cannot lock it out."""
    serial = secrets.token_hex(16)
    set_cookie(request, response, _known_cookie(user), f"{serial}.{_seal(user, serial)}", "/sign-in")


def known_browser(request: Request, user: User | None) -> str | None:
    if user is None or user.password_hash is None:
        return None
    serial, _, seal = request.cookies.get(_known_cookie(user), "").partition(".")
    return serial if hmac.compare_digest(seal.encode(), _seal(user, serial).encode()) else None


def _known_cookie(user: User) -> str:
    """Each user has a cookie of their own, since people on different shifts share a computer."""
    return f"tocsin_known_{digest(user.key)[:8]}"


def _seal(user: User, serial: str) -> str:
    assert user.password_hash
    return hmac.digest(user.password_hash.encode(), serial.encode(), "sha256").hex()
