"""Options and output that the commands share."""

import codecs
import json
import re
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated

import typer
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from config.direction import contained

Config = Annotated[
    Path | None,
    typer.Option("--config", metavar="FILE", envvar="TOCSIN_CONFIG", help="Settings, if not ./tocsin.toml."),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]

_CONTROL = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f]")


def console() -> Console:
    # Piped output is not wrapped, so that it can be searched.
    return Console(markup=False, emoji=False, highlight=False, width=None if sys.stdout.isatty() else 400)


def say(words: str) -> None:
    """Long lines stay whole, so that a path or a command in one can be copied."""
    console().print(plain(words), soft_wrap=True)


def note(words: str) -> None:
    print(words, file=sys.stderr)


def print_json(value: object, indent: int | None = 2) -> None:
    """JSON is read as UTF-8, so in any other encoding it keeps to ASCII and its own escapes."""
    is_utf8 = codecs.lookup(sys.stdout.encoding).name == "utf-8"
    print(json.dumps(value, ensure_ascii=not is_utf8, indent=indent), flush=True)


def plain(value: object, style: str = "") -> Text:
    """Users' words, which must not be taken for markup or terminal codes."""
    return (
        value
        if isinstance(value, Text)
        else Text(contained(_CONTROL.sub(" ", "" if value is None else str(value))), style)
    )


def table(headings: Iterable[str], rows: Iterable[Iterable[object]]) -> Table:
    grid = Table(*headings, box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
    for row in rows:
        grid.add_row(*map(plain, row))
    return grid


def counted(number: int, one: str, many: str = "") -> str:
    return f"{number:,} {one if number == 1 else many or one + 's'}"


def read_file(path: Path, limit: int) -> bytes:
    """Reads at most one byte past the limit, which is enough for the caller to refuse a huge file at once."""
    with path.open("rb") as file:
        return file.read(limit + 1)
