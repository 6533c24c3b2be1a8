"""The one-time link that creates a site's first user, an administrator. Only its digest is stored."""

import secrets

from sqlalchemy import delete, func, select

from config.refusals import Conflict, NotFound
from config.sentences import sentence
from dispatcher.access.tokens import digest
from dispatcher.access.users import NOBODY_YET, User, add_user
from dispatcher.store.database import Transaction
from dispatcher.store.log_chain import audit
from dispatcher.store.schema import incidents, plans, sign_in_links, tokens, users

LINK_LASTS = 3600
NEW_FOR = 7 * 86400  # after its first plan was loaded


async def has_users(tx: Transaction) -> bool:
    return bool(await tx.fetch(select(users.c.key).limit(1)))


async def has_history(tx: Transaction, now: float) -> bool:
    ((first_plan_at,),) = await tx.fetch(select(func.min(plans.c.loaded_at)))
    return now - (first_plan_at or now) > NEW_FOR or bool(await tx.fetch(select(incidents.c.id).limit(1)))


async def is_new_site(tx: Transaction, now: float) -> bool:
    """A site that works without users is not new: whoever reads its journal must not be offered its administration."""
    return not (await has_users(tx) or await tx.fetch(select(tokens.c.digest).limit(1)) or await has_history(tx, now))


async def create_link(tx: Transaction, now: float, actor: str, *, replacing: bool) -> str:
    """Returns the link's path. A node that starts does not replace the others' links, which someone may be using."""
    if await has_users(tx):
        raise Conflict("This site has users already; `tocsin user add NAME --role admin` adds an administrator")
    earlier = delete(sign_in_links).where(sign_in_links.c.user_key == NOBODY_YET)
    await tx.execute(earlier if replacing else earlier.where(sign_in_links.c.expires_at <= now))
    secret = secrets.token_urlsafe(32)
    await tx.put(sign_in_links, [(digest(secret), NOBODY_YET, now + LINK_LASTS)], replace=False)
    await audit(tx, now, actor, "user", sentence("Made a link that creates the first administrator"))
    return f"/sign-in/first?link={secret}"


async def link_holds(tx: Transaction, secret: str, now: float) -> bool:
    link = sign_in_links.c
    valid = select(link.digest).where(link.digest == digest(secret), link.user_key == NOBODY_YET, link.expires_at > now)
    return bool(await tx.fetch(valid)) and not await has_users(tx)


async def add_first_administrator(tx: Transaction, secret: str, name: str, password_hash: str, now: float) -> User:
    """Writes run one at a time on every node, so of two who use a link at once the second finds it gone."""
    if not await link_holds(tx, secret, now):
        raise NotFound(sentence("This link is not valid"))
    return await add_user(tx, name, "admin", password_hash, now, name.strip())
