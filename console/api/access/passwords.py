"""Changing one's own password, and setting another's."""

from collections.abc import Iterator
from contextlib import contextmanager

from fastapi import APIRouter, Request, Response

from config.refusals import Conflict, Forbidden, Invalid, TooMany
from config.sentences import sentence
from console.bodies.fields import Body
from console.web.access import COOKIE
from console.web.cookies import remember_browser
from console.web.password_check import throttle_of
from console.web.requester import Admin, Requester, ScopedViewer
from console.web.throttle import Attempt, Throttled
from dispatcher.access.passwords import hash_password, password_matches
from dispatcher.access.users import User, find_user, set_password, user_key, user_named
from dispatcher.engine.unit_of_work import UnitOfWork

router = APIRouter(tags=["Access"])


class NewPassword(Body):
    password: str


class OwnPassword(NewPassword):
    present_password: str


@router.post("/password")
async def change_own_password(requester: ScopedViewer, request: Request, body: OwnPassword) -> Response:
    """For someone who is signed in. It ends their other sessions."""
    if requester.caller.user_key is None:
        raise Forbidden(sentence("A token has no password"))
    async with requester.hub.engine.database.reading() as tx:
        user = await user_named(tx, requester.caller.user_key)
    user.check_is_local_person()
    with _attempt(request, requester) as tried:
        tried.succeeded = await password_matches(user.password_hash, body.present_password)
    hashed = await hashed_for(request, requester, body.password) if tried.succeeded else None
    changed: list[User] = []

    async def command(work: UnitOfWork) -> object:
        # Refused only here, so that repeating an Idempotency-Key gets the first answer.
        present = await find_user(work.tx, user.name)
        if hashed is None or present is None or present.password_hash != user.password_hash:
            raise Invalid("present_password", sentence("That is not your present password"))
        changed.append(await set_password(work.tx, user.name, hashed, work.now, work.actor, request.cookies[COOKIE]))
        return {"name": user.name}

    response = await requester.do(command)
    if changed:
        remember_browser(request, response, changed[-1])
    return response


@router.post("/users/{name:path}/password")
async def reset_password(requester: Admin, request: Request, name: str, body: NewPassword) -> Response:
    """Sets another user's password, and ends their sessions."""
    if user_key(name) == requester.caller.user_key:
        raise Conflict(sentence("To change your own password, give the present one"))
    hashed = await hashed_for(request, requester, body.password)

    async def command(work: UnitOfWork) -> object:
        return {"name": (await set_password(work.tx, name, hashed, work.now, work.actor)).name}

    return await requester.do(command)


async def hashed_for(request: Request, requester: Requester, password: str) -> str:
    """A caller may have only a few hashed at once, since signing in waits for the same threads."""
    with _attempt(request, requester) as tried:
        tried.succeeded = True
        return await hash_password(password)


@contextmanager
def _attempt(request: Request, requester: Requester) -> Iterator[Attempt]:
    caller = requester.caller.id
    try:
        with throttle_of(request).attempt(caller, "", caller, requester.hub.engine.clock.elapsed()) as tried:
            yield tried
    except Throttled:
        raise TooMany(sentence("Too many attempts. Wait a minute and try again.")) from None
