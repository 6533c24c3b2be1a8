"""Listing and revoking API tokens. Only the command line makes one."""

from dataclasses import dataclass
from datetime import datetime

from fastapi import APIRouter, Response

from console.views.paging import Paged
from console.views.times import when
from console.web.requester import Admin
from dispatcher.access.tokens import AccessRole, Token, list_tokens, revoke_token
from dispatcher.engine.unit_of_work import UnitOfWork

router = APIRouter(tags=["Access"])


@dataclass
class TokenView:
    id: str
    name: str
    role: AccessRole
    created_at: datetime
    revoked_at: datetime | None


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


@router.delete("/tokens/{token_id}", response_model=TokenView)
async def revoke(requester: Admin, token_id: str) -> Response:
    """It stops working at once, on every node."""

    async def command(work: UnitOfWork) -> TokenView:
        return _view(await revoke_token(work.tx, token_id, work.now, work.actor))

    return await requester.do(command)


def _view(token: Token) -> TokenView:
    return TokenView(token.id, token.name, token.role, when(token.created_at), when(token.revoked_at))
