"""API tokens. Only a digest is stored; a token is too random to need a slow hash."""

import hashlib
import secrets
from typing import Literal, get_args

from msgspec import Struct
from msgspec.structs import replace
from sqlalchemy import bindparam, select, update

from config.refusals import Conflict, Invalid, NotFound
from config.sentences import sentence
from dispatcher.store.database import Transaction
from dispatcher.store.log_chain import audit
from dispatcher.store.schema import tokens
from rosters.scope import Scope

AccessRole = Literal["viewer", "coordinator", "operator", "admin"]
ACCESS_ROLES: tuple[AccessRole, ...] = get_args(AccessRole)
ID_LENGTH = 12  # a token's id is the start of its digest

_VALID = select(tokens).where(tokens.c.digest == bindparam("digest"), tokens.c.revoked_at.is_(None))


class Caller(Struct, frozen=True):
    id: str  # unique, and no secret
    name: str
    role: AccessRole
    organisation: str | None = None  # an administrator's limit
    display: bool = False  # a screen that anyone can see, which gets no phone number or address
    user_key: str | None = None  # None for a token

    @property
    def scope(self) -> Scope:
        return Scope(self.organisation)

    def may(self, role: AccessRole, scoped: bool = False) -> bool:
        """A limited administrator may only do what is `scoped`, that is, kept within `scope` by whoever asks."""
        return (scoped or self.organisation is None) and ACCESS_ROLES.index(self.role) >= ACCESS_ROLES.index(role)


class TokenDetails(Struct, frozen=True, omit_defaults=True):
    organisation: str | None = None
    display: bool = False
    expires_at: float | None = None
    used_at: float | None = None


class Token(Struct, frozen=True):
    id: str
    name: str
    role: AccessRole
    created_at: float
    revoked_at: float | None


def checked_name(name: str) -> str:
    if not name.strip() or len(name) > 80 or not name.isprintable():
        raise Invalid("name", "A name must be 1 to 80 printable characters; the log shows it as the actor")
    return name.strip()


async def create_token(tx: Transaction, name: str, role: AccessRole, now: float, actor: str) -> str:
    token = "tocsin_" + secrets.token_urlsafe(32)
    await tx.put(tokens, [(digest(token), checked_name(name), role, now, None, "{}")], replace=False)
    await audit(
        tx,
        now,
        actor,
        "token",
        sentence("Created the {role} token {name} ({id})", role=role, name=name.strip(), id=digest(token)[:ID_LENGTH]),
    )
    return token


async def list_tokens(tx: Transaction) -> list[Token]:
    rows = await tx.fetch(select(tokens).order_by(tokens.c.created_at, tokens.c.digest))
    return [Token(row.digest[:ID_LENGTH], row.name, row.role, row.created_at, row.revoked_at) for row in rows]


async def revoke_token(tx: Transaction, id_or_name: str, now: float, actor: str) -> Token:
    """Returns the revoked token. Revoking it again changes nothing."""
    every = await list_tokens(tx)
    meant = [one for one in every if one.id == id_or_name] or [one for one in every if one.name == id_or_name]
    if not meant:
        raise NotFound(sentence("No token has that id or name; `tocsin token list` shows them"))
    valid = [one for one in meant if one.revoked_at is None]
    if not valid:
        return meant[-1]
    if len(valid) > 1:
        ids = ", ".join(one.id for one in valid)
        raise Conflict(sentence("Several tokens have that name. Give an id: {ids}", ids=ids))
    await tx.execute(update(tokens).where(tokens.c.digest.startswith(valid[0].id)).values(revoked_at=now))
    await audit(
        tx, now, actor, "token", sentence("Revoked the token {name} ({id})", name=valid[0].name, id=valid[0].id)
    )
    return replace(valid[0], revoked_at=now)


async def token_holder(tx: Transaction, token: str) -> Caller | None:
    rows = await tx.fetch(_VALID, {"digest": digest(token)})
    return Caller(rows[0].digest[:ID_LENGTH], rows[0].name, rows[0].role) if rows else None


def digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
