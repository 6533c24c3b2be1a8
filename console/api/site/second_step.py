"""Turning two-step sign-in on and off."""

from dataclasses import dataclass
from typing import Annotated

from fastapi import APIRouter, Request, Response
from pydantic import Field

from config.refusals import Forbidden, Invalid, TooMany
from config.sentences import sentence
from console.bodies.fields import Body
from console.web.password_check import authenticate
from console.web.requester import Admin, Requester, ScopedViewer
from console.web.throttle import Throttled
from dispatcher.access.one_time_codes import SECRET, steps_shown, tidied
from dispatcher.access.passwords import LONGEST
from dispatcher.access.second_step import turn_off, turn_on
from dispatcher.access.users import user_named
from dispatcher.engine.unit_of_work import UnitOfWork

router = APIRouter(tags=["Access"])


class OwnPassword(Body):
    password: Annotated[str, Field(max_length=LONGEST)]


class Enrolment(OwnPassword):
    secret: Annotated[str, Field(pattern=SECRET, description="What the authenticator app was given, in base 32")]
    code: Annotated[str, Field(max_length=20, description="What the app shows")]


@dataclass
class SecondStep:
    on: bool


@router.post("/account/totp", response_model=SecondStep)
async def enrol(request: Request, requester: ScopedViewer, body: Enrolment) -> Response:
    """For a signed-in user with a password. Wrong passwords are limited as at signing in."""
    await _check_password(request, requester, body.password)

    async def command(work: UnitOfWork) -> SecondStep:
        if not (steps := steps_shown(body.secret, tidied(body.code), "", work.now)):
            said = sentence("The code is wrong. If the next one is too, the phone's or the server's clock is off")
            raise Invalid("code", said)
        await turn_on(work.tx, await user_named(work.tx, work.actor), body.secret, steps, work.now)
        return SecondStep(True)

    return await requester.do(command)


@router.post("/account/totp/removal", response_model=SecondStep)
async def withdraw(request: Request, requester: ScopedViewer, body: OwnPassword) -> Response:
    """Turns it off for the signed-in user."""
    await _check_password(request, requester, body.password)
    return await _turned_off(requester, requester.caller.name)


@router.delete("/totp/{name:path}", response_model=SecondStep)
async def reset(requester: Admin, name: str) -> Response:
    """For a user who has lost their phone and their recovery codes. Their password alone then signs them in."""
    return await _turned_off(requester, name)


async def _turned_off(requester: Requester, name: str) -> Response:
    async def command(work: UnitOfWork) -> SecondStep:
        await turn_off(work.tx, await user_named(work.tx, name), work.now, work.actor)
        return SecondStep(False)

    return await requester.do(command)


async def _check_password(request: Request, requester: Requester, password: str) -> None:
    if requester.caller.user_key is None:
        raise Forbidden(sentence("Two-step sign-in is for users with a Tocsin password."))
    try:
        user = await authenticate(request, requester.caller.name, password)
    except Throttled:
        raise TooMany(sentence("Too many attempts. Wait a minute and try again.")) from None
    if user is None:
        raise Invalid("password", sentence("The password is wrong"))
