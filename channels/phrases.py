"""The built-in words, from one file per language in `phrasebook/`."""

import tomllib
from functools import cache
from importlib.resources import files

from config.languages import Language


@cache
def phrasebook(language: Language) -> dict[str, str]:
    """Every phrase of a language, by `section.name`."""
    sections = tomllib.loads((files("channels") / "phrasebook" / f"{language}.toml").read_text(encoding="utf-8"))
    return {f"{section}.{name}": words for section, phrases in sections.items() for name, words in phrases.items()}


def phrase(language: Language, key: str, /, **values: object) -> str:
    return phrasebook(language)[key].format(**values)


def drill_mark(language: Language) -> str:
    return phrase(language, "drill.mark")


def mark_drill(text: str, language: Language, drill: bool, separator: str = "\n") -> str:
    """The last step of every wording, so that neither a template nor shortening can remove a mark."""
    return separator.join((drill_mark(language), text, drill_mark(language))) if drill else text
