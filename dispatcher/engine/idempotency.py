"""Idempotency keys: the first result is stored in the command's own transaction."""

from collections.abc import Callable
from typing import Any

import msgspec
from sqlalchemy import bindparam, delete, select, update

from config.refusals import Conflict
from config.sentences import sentence
from dispatcher.engine.transactions import Command
from dispatcher.engine.unit_of_work import UnitOfWork
from dispatcher.store.database import Transaction
from dispatcher.store.json_records import as_json
from dispatcher.store.schema import idempotency

KEYS_KEPT_FOR = 7 * 86400

_FIND = select(idempotency).where(idempotency.c.key == bindparam("key"))
_FORGET = delete(idempotency).where(idempotency.c.at < bindparam("before"))


def once_per_key(key: str, fingerprint: str, command: Command[Any]) -> Command[Any]:
    """Wraps a command so that it runs once for a key. A repeat returns the first result, as plain JSON values."""

    async def guarded(work: UnitOfWork) -> Any:
        for row in await work.tx.fetch(_FIND, {"key": key}):
            if row.fingerprint != fingerprint:
                raise Conflict(sentence("This Idempotency-Key has been used for a different request"))
            return msgspec.json.decode(row.result)
        result = await command(work)
        await work.tx.execute(_FORGET, {"before": work.now - KEYS_KEPT_FOR})
        await work.tx.put(idempotency, [(key, fingerprint, work.now, as_json(result))], replace=False)
        return result

    return guarded


async def forget_results(tx: Transaction, is_personal: Callable[[str], bool]) -> None:
    """Cuts each result that holds such a text down to its incident's id and ref. Its key still prevents a repeat."""
    for row in await tx.fetch(select(idempotency)):
        if _holds(result := msgspec.json.decode(row.result), is_personal):
            is_incident = isinstance(result, dict) and "ref" in result
            kept = {"erased": True} | ({"id": result.get("id"), "ref": result["ref"]} if is_incident else {})
            await tx.execute(update(idempotency).where(idempotency.c.key == row.key).values(result=as_json(kept)))


def _holds(value: object, is_personal: Callable[[str], bool]) -> bool:
    if isinstance(value, dict | list):
        return any(_holds(one, is_personal) for one in (value.values() if isinstance(value, dict) else value))
    return isinstance(value, str) and is_personal(value)
