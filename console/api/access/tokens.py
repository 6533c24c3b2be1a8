"""Making, listing and revoking API tokens."""

from dataclasses import dataclass
from datetime import datetime

from fastapi import APIRouter, Response
from pydantic import Field

from console.bodies.fields import Body
from console.views.paging import Paged
from console.views.times import when
from console.web.requester import Admin
from dispatcher.access.tokens import AccessRole, Token, create_token, find_token, lifetime, list_tokens, revoke_token
from dispatcher.engine.unit_of_work import UnitOfWork

router = APIRouter(tags=["Access"])


@dataclass
class TokenView:
    id: str
    name: str
    role: AccessRole
    created_at: datetime
    revoked_at: datetime | None
    organisation: str | None
    expires_at: datetime | None
    used_at: datetime | None


@dataclass
class CreatedToken(TokenView):
    token: str | None = None


class NewToken(Body):
    name: str
    role: AccessRole
    organisation: str | None = Field(None, description="Limits an administrator to its people and duty")
    expires: str | None = Field(None, description="After how long, such as 90d. Never, if left out")


@dataclass
class Tokens:
    tokens: list[TokenView]
    next_cursor: str | None


@router.get("/tokens", response_model=Tokens)
async def show_tokens(requester: Admin, window: Paged) -> Response:
    """Oldest first, the revoked ones too. The tokens themselves are not stored."""

    async def command(work: UnitOfWork) -> Tokens:
        numbered = list(enumerate(await list_tokens(work.tx), 1))
        page, cursor = window.cut(numbered[window.after :], lambda pair: pair[0])
        return Tokens([_view(token) for _, token in page], cursor)

    return await requester.do(command)


@router.post("/tokens", status_code=201, response_model=CreatedToken)
async def add_token(requester: Admin, body: NewToken) -> Response:
    """`token` is given this once: it is null when an Idempotency-Key is repeated."""

    async def command(work: UnitOfWork) -> tuple[TokenView, dict[str, str]]:
        lasts = lifetime(body.expires)
        secret = await create_token(work.tx, body.name, body.role, work.now, work.actor, lasts, body.organisation)
        token = await find_token(work.tx, secret)
        assert token
        return CreatedToken(**vars(_view(token))), {"token": secret}

    return await requester.do_with_secrets(command, 201)


@router.delete("/tokens/{token_id}", response_model=TokenView)
async def revoke(requester: Admin, token_id: str) -> Response:
    """It stops working at once, on every node."""

    async def command(work: UnitOfWork) -> TokenView:
        return _view(await revoke_token(work.tx, token_id, work.now, work.actor))

    return await requester.do(command)


def _view(token: Token) -> TokenView:
    return TokenView(
        token.id,
        token.name,
        token.role,
        when(token.created_at),
        when(token.revoked_at),
        token.details.organisation,
        when(token.details.expires_at),
        when(token.details.used_at),
    )
