"""Checking a password, within the limits on guessing."""

from contextlib import AbstractContextManager

from starlette.requests import Request

from console.web.access import hub_of
from console.web.cookies import known_browser
from console.web.throttle import Attempt, Throttle
from dispatcher.access.passwords import password_matches
from dispatcher.access.users import User, find_user, user_key


async def authenticate(request: Request, name: str, password: str) -> User | None:
    """Raises `Throttled`."""
    async with hub_of(request).engine.database.reading() as tx:
        user = await find_user(tx, name)
    with guess(request, name, user) as tried:
        tried.succeeded = await password_matches(user.password_hash if user else None, password)
    return user if tried.succeeded else None


def guess(request: Request, name: str, user: User | None) -> AbstractContextManager[Attempt]:
    address, now = request.client.host if request.client else "", hub_of(request).engine.clock.elapsed()
    return throttle_of(request).attempt(user_key(name), address, known_browser(request, user), now)


def throttle_of(request: Request) -> Throttle:
    if not hasattr(request.app.state, "throttle"):
        request.app.state.throttle = Throttle()
    throttle: Throttle = request.app.state.throttle
    return throttle
