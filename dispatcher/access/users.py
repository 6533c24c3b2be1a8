"""The people who sign in to the console. `actor` is the name that the audit log gives for a change."""

import unicodedata

from msgspec import Struct
from sqlalchemy import delete, select, update

from config.refusals import Conflict, NotFound
from config.sentences import sentence
from dispatcher.access.tokens import AccessRole, checked_name
from dispatcher.store.database import Transaction
from dispatcher.store.log_chain import audit
from dispatcher.store.schema import sessions, sign_in_links, users


class User(Struct, frozen=True):
    key: str
    name: str
    role: AccessRole
    password_hash: str | None  # None for one who has only a sign-in link
    created_at: float


def user_key(name: str) -> str:
    """Returns the name without differences of case and spacing, which a phone's keyboard adds unasked."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


async def find_user(tx: Transaction, name: str) -> User | None:
    key = user_key(name)
    rows = await tx.fetch(select(users).where(users.c.key == key)) if key.isprintable() else ()
    return User(*rows[0]) if rows else None


async def user_named(tx: Transaction, name: str) -> User:
    if user := await find_user(tx, name):
        return user
    raise NotFound(f"There is no user {name!r}; `tocsin user list` shows them")


async def list_users(tx: Transaction) -> list[User]:
    return [User(*row) for row in await tx.fetch(select(users).order_by(users.c.key))]


async def check_name_is_free(tx: Transaction, name: str) -> None:
    if taken := await find_user(tx, checked_name(name)):
        raise Conflict(f"There is a user {taken.name!r} already; `tocsin user password` sets a new password")


async def add_user(
    tx: Transaction, name: str, role: AccessRole, password_hash: str | None, now: float, actor: str
) -> User:
    await check_name_is_free(tx, name)
    row = (user_key(name), name.strip(), role, password_hash, now)
    await tx.put(users, [row], replace=False)
    await audit(tx, now, actor, "user", sentence("Added the {role} {name}", role=role, name=name.strip()))
    return User(*row)


async def set_password(tx: Transaction, name: str, password_hash: str, now: float, actor: str) -> User:
    user = await user_named(tx, name)
    await _sign_out_everywhere(tx, user)
    await tx.execute(update(users).where(users.c.key == user.key).values(password_hash=password_hash))
    await audit(tx, now, actor, "user", sentence("Set the password of {name}", name=user.name))
    return user


async def remove_user(tx: Transaction, name: str, now: float, actor: str) -> User:
    user = await user_named(tx, name)
    await _sign_out_everywhere(tx, user)
    await tx.execute(delete(users).where(users.c.key == user.key))
    await audit(tx, now, actor, "user", sentence("Removed the user {name}", name=user.name))
    return user


async def _sign_out_everywhere(tx: Transaction, user: User) -> None:
    for table in (sessions, sign_in_links):
        await tx.execute(delete(table).where(table.c.user_key == user.key))
