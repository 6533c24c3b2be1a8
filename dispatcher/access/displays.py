"""Displays: screens that show the wall to a room. One is signed in with a code that works once."""

import secrets

from sqlalchemy import delete, select

from config.refusals import Conflict
from config.sentences import sentence
from dispatcher.access.tokens import digest
from dispatcher.access.users import User, find_user
from dispatcher.store.database import Transaction
from dispatcher.store.log_chain import audit
from dispatcher.store.schema import sign_in_links

CODE_LASTS = 15 * 60

_LETTERS = "23456789ABCDEFGHJKMNPQRSTUVWXYZ"  # none that looks like another


async def issue_code(tx: Transaction, display: User, now: float, actor: str) -> str:
    """Replaces the display's earlier code."""
    if not display.details.display:
        raise Conflict(sentence("{name} is not a display", name=display.name))
    code = "-".join("".join(secrets.choice(_LETTERS) for _ in range(4)) for _ in range(3))
    await tx.execute(delete(sign_in_links).where(sign_in_links.c.user_key == display.key))
    await tx.put(sign_in_links, [(_digest(code), display.key, now + CODE_LASTS)], replace=False)
    await audit(tx, now, actor, "user", sentence("Made a code for the display {name}", name=display.name))
    return code


async def display_with(tx: Transaction, code: str, now: float) -> User | None:
    valid = select(sign_in_links).where(sign_in_links.c.digest == _digest(code), sign_in_links.c.expires_at > now)
    rows = await tx.fetch(valid)
    return await find_user(tx, rows[0].user_key) if rows else None


async def redeem_code(tx: Transaction, code: str, now: float) -> User | None:
    if display := await display_with(tx, code, now):
        await tx.execute(delete(sign_in_links).where(sign_in_links.c.user_key == display.key))
        await audit(tx, now, display.name, "user", sentence("The display {name} was signed in", name=display.name))
    return display


def _digest(code: str) -> str:
    return digest("display " + "".join(filter(str.isalnum, code.upper())))
