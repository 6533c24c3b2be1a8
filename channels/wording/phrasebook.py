"""Tocsin's own words to responders, from each language's phrases.toml."""

from config.direction import contained_value
from config.languages import Language, pack_of
from policies.plan.schema import Order


def phrasebook(language: Language) -> dict[str, str]:
    """Every phrase of a language, by `section.name`."""
    return pack_of(language).phrases


def phrase(language: Language, key: str, /, **values: object) -> str:
    return phrasebook(language)[key].format_map({name: contained_value(one) for name, one in values.items()})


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
