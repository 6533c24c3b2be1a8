"""Signed-in browsers, and links that sign one in. Only the digest of a secret is stored."""

import secrets

from msgspec import Struct
from sqlalchemy import bindparam, delete, select, update

from dispatcher.access.tokens import Caller, digest
from dispatcher.access.users import User, user_of
from dispatcher.store.database import Transaction
from dispatcher.store.schema import sessions, sign_in_links, users

_HOUR, _DAY = 3600, 86400
RENEW_EVERY = _HOUR
IDLE_LIMIT = 30 * _DAY
AGE_LIMIT = 90 * _DAY
OVERTIME_IDLE_LIMIT = 12 * _HOUR
PROVIDER_AGE_LIMIT = 12 * _HOUR  # only a new sign-in shows that the provider has taken a role away
PROVIDER_ABSOLUTE_LIMIT = 30 * _DAY
ABSOLUTE_LIMIT = 400 * _DAY  # browsers keep no cookie for longer

_BY_DIGEST = (
    select(users, sessions.c.created_at.label("opened_at"), sessions.c.renewed_at)
    .join(sessions, users.c.key == sessions.c.user_key)
    .where(sessions.c.digest == bindparam("digest"))
)


class Session(Struct, frozen=True):
    caller: Caller
    created_at: float
    renewed_at: float
    from_provider: bool = False

    def holds(self, now: float, during_incident: bool) -> bool:
        """Whether the session is still valid. One in use in an incident, or on a wall display, may exceed AGE_LIMIT."""
        age, idle = now - self.created_at, now - self.renewed_at
        if self.from_provider:
            in_overtime = during_incident and idle < OVERTIME_IDLE_LIMIT and age < PROVIDER_ABSOLUTE_LIMIT
            return age < PROVIDER_AGE_LIMIT or in_overtime
        if age < AGE_LIMIT:
            return idle < IDLE_LIMIT
        needed = during_incident or self.caller.role == "viewer"
        return needed and idle < OVERTIME_IDLE_LIMIT and age < ABSOLUTE_LIMIT


async def open_session(tx: Transaction, user: User, now: float) -> str:
    await tx.execute(delete(sessions).where(sessions.c.renewed_at <= now - IDLE_LIMIT))
    secret = secrets.token_urlsafe(32)
    await tx.put(sessions, [(digest(secret), user.key, now, now)], replace=False)
    return secret


async def find_session(tx: Transaction, secret: str) -> Session | None:
    for row in await tx.fetch(_BY_DIGEST, {"digest": digest(secret)}):
        user = user_of(row)
        return Session(user.caller, row.opened_at, row.renewed_at, bool(user.details.issuer))
    return None


async def renew_session(tx: Transaction, secret: str, now: float) -> None:
    due = sessions.c.renewed_at <= now - RENEW_EVERY  # several tabs may ask at once
    await tx.execute(update(sessions).where(sessions.c.digest == digest(secret), due).values(renewed_at=now))


async def end_session(tx: Transaction, secret: str) -> None:
    await tx.execute(delete(sessions).where(sessions.c.digest == digest(secret)))


async def create_sign_in_link(tx: Transaction, user: User) -> str:
    """Returns the secret of a link that signs the user in. It never expires, so it is only for the demo."""
    secret = secrets.token_urlsafe(32)
    await tx.put(sign_in_links, [(digest(secret), user.key, None)], replace=False)
    return secret


async def linked_user(tx: Transaction, secret: str) -> User | None:
    linked = select(users).join(sign_in_links, sign_in_links.c.user_key == users.c.key)
    rows = await tx.fetch(linked.where(sign_in_links.c.digest == digest(secret), sign_in_links.c.expires_at.is_(None)))
    return user_of(rows[0]) if rows else None
