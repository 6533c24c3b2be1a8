"""Bulk writes, compiled once and handed to the driver as plain tuples."""

from functools import cache

from sqlalchemy import Dialect, Table
from sqlalchemy.dialects import postgresql, sqlite


@cache
def put_statement(dialect: Dialect, table: Table, replace: bool) -> str:
    insert = sqlite.insert(table) if dialect.name == "sqlite" else postgresql.insert(table)
    if replace:
        others = {column.name: insert.excluded[column.name] for column in table.columns if not column.primary_key}
        insert = insert.on_conflict_do_update(index_elements=list(table.primary_key), set_=others)
    return str(insert.compile(dialect=dialect))
