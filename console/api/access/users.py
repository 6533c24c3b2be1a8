"""The users who sign in to the console, displays among them."""

from dataclasses import dataclass
from datetime import datetime

from fastapi import APIRouter, Request, Response
from pydantic import Field

from console.api.access.passwords import hashed_for
from console.bodies.fields import Body
from console.views.paging import Paged
from console.views.times import when
from console.web.gate import DISPLAY_SIGN_IN
from console.web.requester import Admin
from dispatcher.access import users
from dispatcher.access.displays import CODE_LASTS, issue_code
from dispatcher.access.tokens import AccessRole
from dispatcher.access.user_changes import change_role, check_not_last_administrator
from dispatcher.engine.unit_of_work import UnitOfWork

router = APIRouter(tags=["Access"])

_USER = "/users/{name:path}"  # a name may hold a slash


@dataclass
class UserView:
    name: str
    role: AccessRole
    organisation: str | None
    display: bool
    issuer: str | None
    created_at: datetime


@dataclass
class Users:
    users: list[UserView]
    next_cursor: str | None


@dataclass
class DisplayCode:
    name: str
    expires_at: datetime
    code: str | None = None
    link: str | None = None


class NewDisplay(Body):
    name: str


class NewUser(Body):
    name: str
    role: AccessRole
    password: str
    organisation: str | None = Field(None, description="Limits an administrator to its people and duty")


class NewRole(Body):
    role: AccessRole
    organisation: str | None = Field(None, description="Left out, an administrator's limit stays; null lifts it")


@router.get("/users", response_model=Users)
async def show_users(requester: Admin, window: Paged) -> Response:
    """By name."""

    async def command(work: UnitOfWork) -> Users:
        numbered = list(enumerate(await users.list_users(work.tx), 1))
        page, cursor = window.cut(numbered[window.after :], lambda pair: pair[0])
        return Users([_view(user) for _, user in page], cursor)

    return await requester.do(command)


@router.post("/users", status_code=201, response_model=UserView)
async def add_user(requester: Admin, request: Request, body: NewUser) -> Response:
    hashed = await hashed_for(request, requester, body.password)

    async def command(work: UnitOfWork) -> UserView:
        limit = body.organisation
        return _view(
            await users.add_user(work.tx, body.name, body.role, hashed, work.now, work.actor, organisation=limit)
        )

    return await requester.do(command, 201)


@router.patch(_USER, response_model=UserView)
async def change_user(requester: Admin, name: str, body: NewRole) -> Response:
    """It holds at once, also in open sessions. The last administrator of the whole site stays one."""
    organisation = (body.organisation or "") if "organisation" in body.model_fields_set else None

    async def command(work: UnitOfWork) -> UserView:
        user = await users.user_named(work.tx, name)
        if body.role != "admin" or organisation:
            await check_not_last_administrator(work.tx, user)
        return _view(await change_role(work.tx, user, body.role, organisation, work.now, work.actor))

    return await requester.do(command)


@router.delete(_USER, response_model=UserView)
async def remove_user(requester: Admin, name: str) -> Response:
    """Ends their sessions. The last administrator of the whole site cannot be removed."""

    async def command(work: UnitOfWork) -> UserView:
        await check_not_last_administrator(work.tx, await users.user_named(work.tx, name))
        return _view(await users.remove_user(work.tx, name, work.now, work.actor))

    return await requester.do(command)


@router.post("/displays", status_code=201, response_model=DisplayCode)
async def add_display(requester: Admin, body: NewDisplay) -> Response:
    """Adds a user who sees only the wall, or gives one a new code. A repeated Idempotency-Key gets no code."""

    async def command(work: UnitOfWork) -> tuple[DisplayCode, dict[str, str]]:
        display = await users.find_user(work.tx, body.name) or await users.add_user(
            work.tx, body.name, "viewer", None, work.now, work.actor, display=True
        )
        code = await issue_code(work.tx, display, work.now, work.actor)
        link = f"{requester.hub.settings.public_url}{DISPLAY_SIGN_IN}?code={code}"
        return DisplayCode(display.name, when(work.now + CODE_LASTS)), {"code": code, "link": link}

    return await requester.do_with_secrets(command, 201)


def _view(user: users.User) -> UserView:
    details = user.details
    return UserView(user.name, user.role, details.organisation, details.display, details.issuer, when(user.created_at))
