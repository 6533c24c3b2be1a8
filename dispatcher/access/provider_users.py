"""Users who come from the identity provider. They are found by its issuer and subject, never by name."""

from collections.abc import Collection
from itertools import count

from msgspec.structs import replace

from config.sentences import sentence
from dispatcher.access.tokens import ACCESS_ROLES, AccessRole
from dispatcher.access.users import User, add_user, list_users, sign_out_everywhere, store_user, user_key
from dispatcher.store.database import Transaction
from dispatcher.store.log_chain import audit

ACTOR = "single sign-on"


async def admit(
    tx: Transaction, issuer: str, subject: str, name: str, roles: Collection[AccessRole], now: float
) -> User | None:
    """Adds the user, or renews their role. With no role they are signed out everywhere, and None is returned."""
    everyone = await list_users(tx)
    user = next((one for one in everyone if (one.details.issuer, one.details.subject) == (issuer, subject)), None)
    if not roles:
        if user:
            await sign_out_everywhere(tx, user)
            said = sentence("Signed out {name}, who is in no group that has a role", name=user.name)
            await audit(tx, now, ACTOR, "user", said)
        return None
    role = max(roles, key=ACCESS_ROLES.index)
    if user is None:
        free = _free_name(name, {one.key for one in everyone})
        return await add_user(tx, free, role, None, now, ACTOR, issuer=issuer, subject=subject)
    if role != user.role:
        said = sentence("The groups of {name} give the role {role}", name=user.name, role=role)
        await audit(tx, now, ACTOR, "user", said)
        user = await store_user(tx, replace(user, role=role))
    return user


def _free_name(wanted: str, taken: set[str]) -> str:
    """People may choose their name at the provider, so it is marked: the log must not mistake one for a local user."""
    stem = "".join(filter(str.isprintable, wanted)).strip()[:64]
    names = (f"{stem} (SSO {number})" if number > 1 else f"{stem} (SSO)" for number in count(1))
    return next(name for name in names if user_key(name) not in taken)
