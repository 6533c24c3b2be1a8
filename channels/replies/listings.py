"""The files in languages/, one for each language."""

import tomllib
from collections.abc import Iterator
from importlib.resources import files
from itertools import product
from re import split

LANGUAGES = {
    file.name.removesuffix(".toml"): tomllib.loads(file.read_text(encoding="utf-8"))
    for file in sorted((files("channels.replies") / "languages").iterdir(), key=lambda file: file.name)
    if file.name.endswith(".toml")
}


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
