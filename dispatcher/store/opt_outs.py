"""The phones that have opted out. That of an erased person is kept as a keyed digest, so that it is still honoured."""

import hmac
from collections.abc import Iterable

from sqlalchemy import delete, select, update

from dispatcher.store.database import Transaction
from dispatcher.store.schema import opt_outs, site
from rosters.roster import Roster

_HIDDEN = "#"


def hidden(secret: str, phone: str) -> str:
    return _HIDDEN + hmac.digest(secret.encode(), f"opt-out {phone}".encode(), "sha256").hex()


async def load_opt_outs(tx: Transaction, secret: str, roster: Roster) -> set[str]:
    """Returns the stored numbers and digests, and the roster's numbers that have such a digest."""
    stored = {phone for (phone,) in await tx.fetch(select(opt_outs.c.phone))}
    if any(one.startswith(_HIDDEN) for one in stored):
        stored |= {phone for one in roster.people.values() for phone in one.mobiles if hidden(secret, phone) in stored}
    return stored


async def hide_opt_outs(tx: Transaction, secret: str, phones: Iterable[str]) -> None:
    for phone in phones:
        await tx.execute(delete(opt_outs).where(opt_outs.c.phone == phone))
        await tx.put(opt_outs, [(hidden(secret, phone), 0.0)])
    await tx.execute(update(site).values(opt_out_revision=site.c.opt_out_revision + 1))
