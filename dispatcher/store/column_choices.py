"""The meanings that users chose for the columns of each organisation's roster files."""

from collections.abc import Sequence

import msgspec
from sqlalchemy import ColumnElement, delete, select

from dispatcher.store.database import Transaction
from dispatcher.store.json_records import as_json
from dispatcher.store.schema import roster_facts
from rosters.column_choices import Layout, layouts_after
from rosters.sheets.columns import Column
from rosters.sheets.values import tidy
from rosters.upload import Upload

_KIND = "columns"


async def load_layouts(tx: Transaction, upload: Upload) -> list[Layout]:
    rows = await tx.fetch(select(roster_facts.c.data).where(_row_of(upload)))
    return [layout for (data,) in rows for layout in msgspec.json.decode(data, type=list[Layout])]


async def remember_columns(tx: Transaction, upload: Upload, columns: Sequence[Column]) -> None:
    layouts = layouts_after(columns, [] if upload.forget_columns else await load_layouts(tx, upload))
    await tx.execute(delete(roster_facts).where(_row_of(upload)))
    if layouts:
        await tx.put(roster_facts, [(_KIND, _key(upload), as_json(layouts))])


def _key(upload: Upload) -> str:
    return tidy(upload.organisation or "").casefold()


def _row_of(upload: Upload) -> ColumnElement[bool]:
    return (roster_facts.c.kind == _KIND) & (roster_facts.c.key == _key(upload))
