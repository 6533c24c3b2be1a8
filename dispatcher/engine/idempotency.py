"""Idempotency keys: the first result is stored in the command's own transaction."""

from typing import Any

import msgspec
from sqlalchemy import bindparam, delete, select

from config.refusals import Conflict
from config.sentences import sentence
from dispatcher.engine.transactions import Command
from dispatcher.engine.unit_of_work import UnitOfWork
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
