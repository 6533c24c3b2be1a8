"""API tokens. Only a digest is stored; a token is too random to need a slow hash."""

import hashlib
import secrets
from typing import Literal, get_args

from msgspec import Struct
from sqlalchemy import bindparam, select

from config.refusals import Invalid
from dispatcher.store.database import Transaction
from dispatcher.store.schema import tokens

AccessRole = Literal["viewer", "coordinator", "operator", "admin"]
ACCESS_ROLES: tuple[AccessRole, ...] = get_args(AccessRole)

_VALID = select(tokens).where(tokens.c.digest == bindparam("digest"), tokens.c.revoked_at.is_(None))


class Caller(Struct, frozen=True):
    id: str  # unique, and no secret
    name: str
    role: AccessRole

    def may(self, role: AccessRole) -> bool:
        return ACCESS_ROLES.index(self.role) >= ACCESS_ROLES.index(role)


async def create_token(tx: Transaction, name: str, role: AccessRole, now: float) -> str:
    if not name.strip() or len(name) > 80 or not name.isprintable():
        raise Invalid("name", "A token's name must be 1 to 80 printable characters; the log shows it as the actor")
    token = "tocsin_" + secrets.token_urlsafe(32)
    await tx.put(tokens, [(digest(token), name.strip(), role, now, None)], replace=False)
    return token


async def token_holder(tx: Transaction, token: str) -> Caller | None:
    rows = await tx.fetch(_VALID, {"digest": digest(token)})
    return Caller(rows[0].digest[:12], rows[0].name, rows[0].role) if rows else None


def digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
