"""The built-in words, from one file per language in `phrasebook/`."""

import tomllib
from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from typing import Any

from config.languages import Language
from policies.plan.schema import Order


@cache
def phrasebook(language: Language) -> dict[str, str]:
    """Every phrase of a language, by `section.name`."""
    sections = tomllib.loads((files("channels") / "phrasebook" / f"{language}.toml").read_text(encoding="utf-8"))
    return dict(_flattened(sections))


def _flattened(table: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    for name, entry in table.items():
        if isinstance(entry, dict):
            yield from _flattened(entry, f"{prefix}{name}.")
        else:
            yield prefix + name, entry


def phrase(language: Language, key: str, /, **values: object) -> str:
    return phrasebook(language)[key].format(**values)


def phrase_for(order: Order, language: Language, key: str, /, **values: object) -> str:
    """As it is said to someone with this order."""
    own = f"{order}.{key}"
    return phrase(language, own if own in phrasebook(language) else key, **values)


def place_name(language: Language, key: str) -> str:
    """A key that the phrasebook does not know is its own name."""
    return phrasebook(language).get(f"place.{key}", key)


def drill_mark(language: Language) -> str:
    return phrase(language, "drill.mark")


def mark_drill(text: str, language: Language, drill: bool, separator: str = "\n") -> str:
    """The last step of every wording, so that neither a template nor shortening can remove a mark."""
    return separator.join((drill_mark(language), text, drill_mark(language))) if drill else text
