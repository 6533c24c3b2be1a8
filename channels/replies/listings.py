"""The reply words, as the languages' folders list them."""

from collections.abc import Iterator
from itertools import product
from re import split

from config.languages.in_use import folders_in_use


def expanded(listing: str) -> Iterator[str]:
    """Yield every text in a listing such as "yes, {i am |}coming"."""
    for pattern in listing.split(","):
        for parts in product(*(part.split("|") for part in split("[{}]", pattern))):
            if text := "".join(parts).strip():
                yield text


def entries(section: str, language: str | None = None) -> Iterator[tuple[str, str]]:
    """Yield the keys and listings of one section, of every language or of one."""
    for folder in folders_in_use():
        if language in (None, folder.code):
            yield from ((one.key, one.words) for one in folder.replies if one.section == section)
