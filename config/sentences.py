"""Tocsin's own words, kept apart from the values in them, so that each reader can have them in their language.

`sentence("{name} is released", name=...)` is English as text. Its template is what the catalogues translate, so it must
be a literal, and a whole sentence or a whole noun phrase: languages do not share a word order.
"""

import re
from collections.abc import Callable, Iterable, Sequence

from msgspec import Struct

from config.direction import contained, contained_value

Translate = Callable[[str], str]  # a template to another language's

_FIELD = re.compile(r"\{(\w+)\}")


class Sentence(Struct, frozen=True, array_like=True, gc=False):
    template: str
    values: "dict[str, str | int | Sentence]" = {}  # text is a name, a label or a user's words, and is never translated

    def __str__(self) -> str:
        return self.template.format_map(self.values)

    def translated(self, translate: Translate) -> str:
        """A translation that names other fields than the template's is passed over."""
        template = translate(self.template)
        if set(_FIELD.findall(template)) != set(_FIELD.findall(self.template)):
            template = self.template
        return _FIELD.sub(lambda field: in_language(self.values[field[1]], translate), template)


Words = str | Sentence


def sentence(template: str, /, **values: Words | int) -> Sentence:
    """Fields take no format: give numbers and times as they are to be shown."""
    return Sentence(template, {name: contained_value(value) for name, value in values.items()})


def joined(separator: str, parts: Iterable[Words | None]) -> Sentence:
    """Parts that are each complete, such as a list's items or several sentences. Empty ones are left out."""
    values: dict[str, Words | int] = {f"p{place}": part for place, part in enumerate(filter(None, parts))}
    return Sentence(separator.join(f"{{{name}}}" for name in values), values)


def all_of(parts: Sequence[Words]) -> Words:
    """One or more parts with "and" between them."""
    return sentence("{first} and {second}", first=all_of(parts[:-1]), second=parts[-1]) if parts[1:] else parts[0]


def sentence_of(words: Words) -> Sentence | None:
    return words if isinstance(words, Sentence) else None


def in_language(words: Words | int, translate: Translate) -> str:
    return words.translated(translate) if isinstance(words, Sentence) else contained(str(words))


def stored_in_language(text: str, said: Sentence | None, translate: Translate) -> str:
    """For a record that keeps both. The text is the authority, and whatever it holds after the sentence is a quote."""
    english = str(said or "")
    return said.translated(translate) + text[len(english) :] if said and text.startswith(english) else text
