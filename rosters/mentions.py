"""People and their own words as values in a sentence, so that they can be found and erased without guessing.

Each is a sentence of one field, with the people's ids beside it. Readers see only the field.
"""

from collections.abc import Callable, Iterator, Sequence

from config.sentences import Sentence
from rosters.person import Person

_PEOPLE, _QUOTATION, _COMMA = "{people}", "{quotation}", ", "

Mention = tuple[str, str]  # a person's id, and their name or their words


def named(*people: Person) -> Sentence:
    return listed([one.id for one in people], [one.name for one in people])


def listed(ids: Sequence[str], names: Sequence[str]) -> Sentence:
    """Two strings however many people there are, since a call-out's entry may list thousands."""
    text = _COMMA.join(names)
    mention = Sentence(_PEOPLE, {"people": text, "ids": "\n".join(ids)})
    if text.count(_COMMA) >= len(names):
        mention.values["lengths"] = " ".join([str(len(name)) for name in names])
    return mention


def quotation(words: str, person_id: str = "") -> Sentence:
    """The id is empty if it is not known whose words they are."""
    return Sentence(_QUOTATION, {"quotation": words, "id": person_id})


def people_in(said: Sentence) -> list[Mention]:
    return [mention for part in _parts(said) if part.template == _PEOPLE for mention in _people(part)]


def quotations_in(said: Sentence) -> list[Mention]:
    return [(str(part.values["id"]), str(part)) for part in _parts(said) if part.template == _QUOTATION]


def rewritten(
    said: Sentence,
    person: Callable[[Mention], Mention],
    quote: Callable[[Mention], Mention] = lambda mention: mention,
    text: Callable[[str], str] = str,
) -> Sentence:
    """Returns the sentence with each person, each quotation and each other text changed."""
    if said.template == _PEOPLE:
        people = list(map(person, _people(said)))
        return listed([key for key, _ in people], [name for _, name in people])
    if said.template == _QUOTATION:
        key, words = quote((str(said.values["id"]), str(said)))
        return quotation(words, key)
    values = dict(said.values)
    for name, one in values.items():
        if isinstance(one, Sentence):
            values[name] = rewritten(one, person, quote, text)
        elif isinstance(one, str):
            values[name] = text(one)
    return Sentence(said.template, values)


def _parts(said: Sentence) -> Iterator[Sentence]:
    yield said
    for one in said.values.values():
        if isinstance(one, Sentence):
            yield from _parts(one)


def _people(mention: Sentence) -> list[Mention]:
    text = str(mention)
    names = text.split(_COMMA)
    if "lengths" in mention.values:
        names, start = [], 0
        for length in map(int, str(mention.values["lengths"]).split()):
            names.append(text[start : start + length])
            start += length + len(_COMMA)
    return list(zip(str(mention.values["ids"]).split("\n"), names, strict=False))
