"""Changing what a user may do, without leaving the site with nobody to administer it."""

from msgspec.structs import replace

from config.refusals import Conflict
from config.sentences import sentence
from dispatcher.access.tokens import AccessRole, audit_limit, checked_limit
from dispatcher.access.users import User, list_users, store_user
from dispatcher.store.database import Transaction
from dispatcher.store.log_chain import audit


async def change_role(
    tx: Transaction, user: User, role: AccessRole, organisation: str | None, now: float, actor: str
) -> User:
    """With no `organisation`, an administrator keeps their limit. An empty one lifts it."""
    user.check_is_local_person()
    if organisation is None and role == "admin":
        organisation = user.details.organisation
    changed = replace(user, role=role, details=replace(user.details, organisation=checked_limit(role, organisation)))
    if changed.role != user.role:
        words = sentence("Changed the role of {name} from {old} to {new}", name=user.name, old=user.role, new=role)
        await audit(tx, now, actor, "user", words)
    if role == "admin" and changed.details.organisation != user.details.organisation:
        await audit_limit(tx, now, actor, "user", user.name, changed.details.organisation)
    return await store_user(tx, changed)


async def check_not_last_administrator(tx: Transaction, user: User) -> None:
    """One with a password can only be succeeded by another, since an identity provider may be out of reach."""
    if not user.caller.may("admin"):
        return
    others = [one for one in await list_users(tx) if one.key != user.key and one.caller.may("admin")]
    if not any(one.password_hash or not user.password_hash for one in others):
        raise Conflict(
            sentence(
                "{name} is the last administrator of the whole site. First add another, with a password", name=user.name
            )
        )
