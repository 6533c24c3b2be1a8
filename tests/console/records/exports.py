"""Exports as their reader takes them."""

import csv
from io import StringIO
from itertools import takewhile

FORMS = ("203", "205", "205a", "207", "211", "214", "215", "230", "diary", "report")


async def rows_of(site, name, role="admin"):
    text = await site.api(f"forms/{name}?format=csv", role=role)
    return list(csv.reader(StringIO(text.removeprefix("\ufeff"))))


async def table_of(site, name):
    """The rows of a form that has one table, by column name."""
    columns, *rows = takewhile(bool, await rows_of(site, name))
    return [dict(zip(columns, row, strict=True)) for row in rows]
