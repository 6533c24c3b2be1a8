"""The files in languages/. A language may have several, such as en.toml and en.time.toml."""

import tomllib
from collections.abc import Iterator
from importlib.resources import files
from itertools import product
from re import split


def _languages() -> dict[str, dict[str, dict[str, str]]]:
    languages: dict[str, dict[str, dict[str, str]]] = {}
    for file in sorted((files("channels.replies") / "languages").iterdir(), key=lambda file: file.name):
        if file.name.endswith(".toml"):
            language = languages.setdefault(file.name.partition(".")[0], {})
            for section, listings in tomllib.loads(file.read_text(encoding="utf-8")).items():
                language.setdefault(section, {}).update(listings)
    return languages


LANGUAGES = _languages()


def expanded(listing: str) -> Iterator[str]:
    """Yield every text in a listing such as "yes, {i am |}coming"."""
    for pattern in listing.split(","):
        for parts in product(*(part.split("|") for part in split("[{}]", pattern))):
            if text := "".join(parts).strip():
                yield text


def entries(section: str) -> Iterator[tuple[str, str]]:
    """Yield the keys and listings of one section of every language."""
    for language in LANGUAGES.values():
        yield from language.get(section, {}).items()
