"""The people who sign in to the console. `actor` is the name that the audit log gives for a change."""

import unicodedata
from typing import Any

import msgspec
from msgspec import Struct
from msgspec.structs import replace
from sqlalchemy import delete, select

from config.refusals import Conflict, NotFound
from config.sentences import sentence
from dispatcher.access.tokens import AccessRole, Caller, audit_limit, checked_limit, checked_name, digest
from dispatcher.store.database import Transaction
from dispatcher.store.json_records import as_json
from dispatcher.store.log_chain import audit
from dispatcher.store.schema import sessions, sign_in_links, users

NOBODY_YET = ""  # the user key of a link that creates the first user


class CodeUse(Struct, frozen=True, omit_defaults=True):
    steps: tuple[int, ...] = ()  # the time steps whose codes have been used
    recovery_codes: tuple[int, ...] = ()  # the numbers of those used
    failures: int = 0  # in a row
    failed_at: float = 0


class UserDetails(Struct, frozen=True, omit_defaults=True):
    organisation: str | None = None  # an administrator's limit
    display: bool = False
    issuer: str | None = None  # the identity provider that the user belongs to
    subject: str | None = None  # the provider's id for them
    totp_secret: str | None = None
    code_use: CodeUse = CodeUse()


class User(Struct, frozen=True):
    key: str
    name: str
    role: AccessRole
    password_hash: str | None  # None for one who has only a sign-in link or an identity provider
    created_at: float
    details: UserDetails = UserDetails()

    @property
    def caller(self) -> Caller:
        # The id is the user's, so that a request repeated after signing in again is still done once.
        limits = self.details.organisation, self.details.display
        return Caller(f"user-{digest(self.key)[:12]}", self.name, self.role, *limits, self.key)

    def check_is_local_person(self) -> None:
        if self.details.display:
            raise Conflict(sentence("{name} is a display, which has no password and no other role", name=self.name))
        if self.details.issuer:
            raise Conflict(
                sentence("{name} uses single sign-on, and cannot have a password or another role here", name=self.name)
            )


def user_of(row: Any) -> User:
    details = msgspec.json.decode(row.details, type=UserDetails)
    return User(row.key, row.name, row.role, row.password_hash, row.created_at, details)


async def store_user(tx: Transaction, user: User) -> User:
    """Writes the user as given. The caller audits the change."""
    row = (user.key, user.name, user.role, user.password_hash, user.created_at, as_json(user.details))
    await tx.put(users, [row], replace=True)
    await tx.execute(delete(sign_in_links).where(sign_in_links.c.user_key == NOBODY_YET))
    return user


async def change_details(tx: Transaction, user: User, **changes: object) -> User:
    """`user` must have been read in this transaction. The caller audits the change."""
    return await store_user(tx, replace(user, details=replace(user.details, **changes)))


def user_key(name: str) -> str:
    """Returns the name without differences of case and spacing, which a phone's keyboard adds unasked."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


async def find_user(tx: Transaction, name: str) -> User | None:
    key = user_key(name)
    rows = await tx.fetch(select(users).where(users.c.key == key)) if key.isprintable() else ()
    return user_of(rows[0]) if rows else None


async def user_named(tx: Transaction, name: str) -> User:
    if user := await find_user(tx, name):
        return user
    raise NotFound(sentence("There is no user {name}", name=repr(name[:80])))


async def list_users(tx: Transaction) -> list[User]:
    return [user_of(row) for row in await tx.fetch(select(users).order_by(users.c.key))]


async def check_name_is_free(tx: Transaction, name: str) -> None:
    if taken := await find_user(tx, checked_name(name)):
        raise Conflict(sentence("There is a user {name} already", name=repr(taken.name)))


async def add_user(
    tx: Transaction, name: str, role: AccessRole, password_hash: str | None, now: float, actor: str, **details: Any
) -> User:
    """`details` are fields of `UserDetails`."""
    await check_name_is_free(tx, name)
    details["organisation"] = checked_limit(role, details.get("organisation"))
    user = await store_user(tx, User(user_key(name), name.strip(), role, password_hash, now, UserDetails(**details)))
    await audit(tx, now, actor, "user", sentence("Added the {role} {name}", role=role, name=name.strip()))
    if user.details.organisation:
        await audit_limit(tx, now, actor, "user", user.name, user.details.organisation)
    return user


async def set_password(
    tx: Transaction, name: str, password_hash: str, now: float, actor: str, kept_session: str = ""
) -> User:
    user = await user_named(tx, name)
    user.check_is_local_person()
    await sign_out_everywhere(tx, user, kept_session)
    user = await store_user(tx, replace(user, password_hash=password_hash))
    await audit(tx, now, actor, "user", sentence("Set the password of {name}", name=user.name))
    return user


async def remove_user(tx: Transaction, name: str, now: float, actor: str) -> User:
    user = await user_named(tx, name)
    await sign_out_everywhere(tx, user)
    await tx.execute(delete(users).where(users.c.key == user.key))
    await audit(tx, now, actor, "user", sentence("Removed the user {name}", name=user.name))
    return user


async def sign_out_everywhere(tx: Transaction, user: User, kept_session: str = "") -> None:
    for table in (sessions, sign_in_links):
        await tx.execute(delete(table).where(table.c.user_key == user.key, table.c.digest != digest(kept_session)))
