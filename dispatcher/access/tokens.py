"""API tokens. Only a digest is stored; a token is too random to need a slow hash."""

import hashlib
import secrets
from typing import Any, Literal, get_args

import msgspec
from msgspec import Struct
from msgspec.structs import replace
from sqlalchemy import bindparam, select, update

from config.refusals import Conflict, Invalid, NotFound
from config.sentences import sentence
from dispatcher.store.database import Transaction
from dispatcher.store.json_records import as_json
from dispatcher.store.log_chain import audit
from dispatcher.store.schema import tokens
from policies.plan.durations import BadDuration, format_duration, parse_duration
from rosters.scope import Scope

AccessRole = Literal["viewer", "coordinator", "operator", "admin"]
ACCESS_ROLES: tuple[AccessRole, ...] = get_args(AccessRole)
ID_LENGTH = 12  # a token's id is the start of its digest
WARN_BEFORE = 14 * 86400
NOTE_USE_EVERY = 3600

_UNREVOKED = select(tokens).where(tokens.c.digest == bindparam("digest"), tokens.c.revoked_at.is_(None))


class Caller(Struct, frozen=True):
    id: str  # unique, and no secret
    name: str
    role: AccessRole
    organisation: str | None = None  # an administrator's limit
    display: bool = False  # a screen that anyone can see, which gets only the wall
    user_key: str | None = None  # None for a token

    @property
    def scope(self) -> Scope:
        return Scope(self.organisation)

    def may(self, role: AccessRole, scoped: bool = False) -> bool:
        """A limited administrator may only do what is `scoped`, that is, kept within `scope` by whoever asks."""
        return (scoped or self.organisation is None) and ACCESS_ROLES.index(self.role) >= ACCESS_ROLES.index(role)


class TokenDetails(Struct, frozen=True, omit_defaults=True):
    organisation: str | None = None
    expires_at: float | None = None
    used_at: float | None = None  # noted only if it expires


class Token(Struct, frozen=True):
    id: str
    name: str
    role: AccessRole
    created_at: float
    revoked_at: float | None
    details: TokenDetails

    @property
    def caller(self) -> Caller:
        return Caller(self.id, self.name, self.role, self.details.organisation)

    def has_expired(self, now: float) -> bool:
        return self.details.expires_at is not None and self.details.expires_at <= now

    def needs_replacing(self, now: float) -> bool:
        """One that can activate counts as in use, since a dispatch system may send nothing for months."""
        in_use = self.details.used_at is not None or self.caller.may("operator")
        return self.revoked_at is None and in_use and self.has_expired(now + WARN_BEFORE)

    def is_use_due_noting(self, now: float) -> bool:
        return self.details.expires_at is not None and now - (self.details.used_at or 0) >= NOTE_USE_EVERY


def checked_name(name: str) -> str:
    if not name.strip() or len(name) > 80 or not name.isprintable():
        raise Invalid("name", sentence("A name must be 1 to 80 printable characters; the log shows it as the actor"))
    return name.strip()


def checked_limit(role: AccessRole, organisation: str | None) -> str | None:
    if not organisation:
        return None
    if role != "admin":
        raise Invalid("organisation", sentence("Only an administrator can be limited to an organisation"))
    if not organisation.strip() or len(organisation) > 200 or not organisation.isprintable():
        raise Invalid("organisation", sentence("An organisation's name must be 1 to 200 printable characters"))
    return " ".join(organisation.split())


async def audit_limit(tx: Transaction, now: float, actor: str, kind: str, name: str, organisation: str | None) -> None:
    if organisation:
        words = sentence("Limited {name} to {organisation}", name=name, organisation=organisation)
    else:
        words = sentence("Let {name} administer the whole site", name=name)
    await audit(tx, now, actor, kind, words)


def lifetime(expires: str | None) -> float | None:
    try:
        seconds = None if expires is None else parse_duration(expires)
    except BadDuration:
        seconds = 0
    if seconds == 0:
        raise Invalid("expires", sentence("Give a time from 1s to 366d, such as 12h or 90d"))
    return seconds


async def create_token(
    tx: Transaction,
    name: str,
    role: AccessRole,
    now: float,
    actor: str,
    lasts: float | None = None,
    organisation: str | None = None,
) -> str:
    secret, name = "tocsin_" + secrets.token_urlsafe(32), checked_name(name)
    details = TokenDetails(checked_limit(role, organisation), None if lasts is None else now + lasts)
    await tx.put(tokens, [(digest(secret), name, role, now, None, as_json(details))], replace=False)
    words = sentence("Created the {role} token {name} ({id})", role=role, name=name, id=digest(secret)[:ID_LENGTH])
    if lasts is not None:
        words = sentence("{created}, which expires after {time}", created=words, time=format_duration(lasts))
    await audit(tx, now, actor, "token", words)
    if details.organisation:
        await audit_limit(tx, now, actor, "token", name, details.organisation)
    return secret


async def list_tokens(tx: Transaction) -> list[Token]:
    return list(map(_token_of, await tx.fetch(select(tokens).order_by(tokens.c.created_at, tokens.c.digest))))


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


async def find_token(tx: Transaction, secret: str) -> Token | None:
    """None if it is revoked. It may have expired."""
    rows = await tx.fetch(_UNREVOKED, {"digest": digest(secret)})
    return _token_of(rows[0]) if rows else None


async def note_use(tx: Transaction, token: Token, now: float) -> None:
    details = as_json(replace(token.details, used_at=now))
    await tx.execute(update(tokens).where(tokens.c.digest.startswith(token.id)).values(details=details))


def _token_of(row: Any) -> Token:
    details = msgspec.json.decode(row.details, type=TokenDetails)
    return Token(row.digest[:ID_LENGTH], row.name, row.role, row.created_at, row.revoked_at, details)


def digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
