"""The example plans and their fictional rosters, shipped as package data."""

import re
from functools import cache
from importlib.resources import files

from config.refusals import Invalid

DEFAULT_EXAMPLE = "reykjavik-harbours"

_EXAMPLES = files("config") / "examples"


def example_names() -> list[str]:
    return sorted(folder.name for folder in _EXAMPLES.iterdir() if (folder / "plan.yaml").is_file())


def example_plan(name: str) -> bytes:
    return _example_file(name, "plan.yaml")


def example_roster(name: str) -> bytes:
    return _example_file(name, "roster.csv")


def example_settings() -> bytes:
    return (_EXAMPLES / "tocsin.toml").read_bytes()


def example_section(name: str) -> str:
    """A provider's section of the example settings, without its comment marks."""
    found = re.search(rf"^# \[{name}\]\n(# .*\n)*", example_settings().decode(), re.MULTILINE)
    return re.sub(r"(?m)^# ", "", found[0]).strip() if found else f"[{name}]"


@cache
def example_phones() -> frozenset[str]:
    return frozenset(phone for name in example_names() for phone in re.findall(r"\+\d+", example_roster(name).decode()))


def _example_file(name: str, file: str) -> bytes:
    folder = name.strip().lower()
    if folder not in example_names():
        raise Invalid("example", f"Unknown example {name[:80]!r}", example_names())
    return (_EXAMPLES / folder / file).read_bytes()
