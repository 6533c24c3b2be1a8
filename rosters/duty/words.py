"""What the words of a rota mean, in every language."""

from collections.abc import Iterator, Mapping
from contextlib import suppress

from babel import Locale, UnknownLocaleError

from config.languages.in_use import LANGUAGES, folders_in_use, from_languages
from rosters.duty.directory import words_of

Phrase = tuple[str, ...]


@from_languages
def phrases(*kinds: str) -> dict[Phrase, str]:
    """The phrases under these keys of `duty.toml`, each with its key. A later key wins."""
    return {words_of(text): kind for kind in kinds for one in folders_in_use() for text in getattr(one.duty, kind)}


@from_languages
def months() -> dict[str, set[int]]:
    return _by_name(names for locale in locales() for names in _widths(locale.months))


@from_languages
def weekdays() -> dict[str, set[int]]:
    """Monday is 0. An abbreviation may fit several days."""
    found = _by_name(names for locale in locales() for names in _widths(locale.days))
    for name, days in list(found.items()):
        for length in (1, 2, 3):
            found.setdefault(name[:length], set()).update(days)
    return found


def locales() -> Iterator[Locale]:
    for code in LANGUAGES:
        with suppress(UnknownLocaleError):  # a site's own language may be one that Babel lacks
            yield Locale.parse(code)


def _widths(names: Mapping[str, Mapping[str, Mapping[int, str]]]) -> list[Mapping[int, str]]:
    return [names[context][width] for context in ("format", "stand-alone") for width in ("wide", "abbreviated")]


def _by_name(tables: Iterator[Mapping[int, str]]) -> dict[str, set[int]]:
    found: dict[str, set[int]] = {}
    for table in tables:
        for number, name in table.items():
            found.setdefault("".join(words_of(name)), set()).add(number)
    return found
