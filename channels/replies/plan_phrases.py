"""The phrases that a plan adds to the vocabulary, and the check that they contradict nothing."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import UTC, datetime
from functools import lru_cache

from channels.replies.keywords import carrier_keyword
from channels.replies.kinds import MISGIVINGS, TROUBLES, Kind
from channels.replies.meaning import meaning_of
from channels.replies.phrase_index import Phrase, Phrases
from channels.replies.places import gazetteer
from channels.replies.refs import candidates
from channels.replies.terms import DIGITS, Lexicon, terms_of
from channels.replies.vocabulary import common_phrases, listed, listed_words
from channels.replies.words import DASH, PAUSE, QUESTION, QUOTE, is_digits, words_of
from config.languages.in_use import forget_with_languages, from_languages

Additions = Mapping[str, Sequence[str]]
Problem = tuple[tuple[str | int, ...], str]

# The cautious meanings come first, so that a reassuring phrase is checked against them.
_MEANINGS = (Kind.NEED_HELP, Kind.DECLINED, Kind.LIMITED, Kind.ALL_WELL, Kind.COMING, Kind.ARRIVED)
_PLACES = "places"
_KEYS = (*_MEANINGS, _PLACES)
_REASSURING = (Kind.ALL_WELL, Kind.COMING, Kind.ARRIVED)
_ANY_MOMENT = datetime(2000, 1, 1, tzinfo=UTC)
_LONGEST_PHRASE = 80
_MOST_PHRASES = 100


def check_vocabulary(extra: Additions) -> list[Problem]:
    """Return the place in the plan, and the reason, of each addition that cannot be used."""
    return list(_checked(_frozen(extra))[1])


def added_phrases(extra: Additions) -> Phrases[Kind]:
    """Return those additions that pass the check."""
    return _checked(_frozen(extra))[0]


def _frozen(extra: Additions) -> tuple[tuple[str, tuple[str, ...]], ...]:
    return tuple((meaning, tuple(phrases)) for meaning, phrases in extra.items())


@lru_cache(maxsize=32)
def _checked(frozen: tuple[tuple[str, tuple[str, ...]], ...]) -> tuple[Phrases[Kind], tuple[Problem, ...]]:
    extra = dict(frozen)
    problems = list(_unusable_lists(extra))
    accepted: dict[Phrase, Kind] = {}
    for key in _KEYS:
        earlier = Phrases(dict(accepted))
        for index, text in enumerate(extra.get(key, ())[:_MOST_PHRASES]):
            phrase = _phrase(text)
            if objection := _fault_of_form(text) or _contradiction(phrase, key, earlier):
                message = f"{text[:_LONGEST_PHRASE]!r} cannot mean {key}: {objection}"
                problems.append((("vocabulary", str(key), index), message))
            elif key != _PLACES and phrase not in _reserved_answers():
                accepted[phrase] = Kind.WITHDRAWN if key is Kind.DECLINED else Kind(key)
    return Phrases(accepted), tuple(problems)


forget_with_languages(_checked.cache_clear)


@from_languages
def _reserved_answers() -> frozenset[Phrase]:
    """Any other built-in word gives way to the plan's, so that a wider vocabulary never stops a plan from loading."""
    return listed("reserved", "answers") | {(digit,) for digit in DIGITS}


def _unusable_lists(extra: Additions) -> Iterator[Problem]:
    for meaning, phrases in extra.items():
        if meaning not in _KEYS:
            yield ("vocabulary", meaning), f"unknown meaning {meaning!r}; use one of {', '.join(sorted(_KEYS))}"
        elif len(phrases) > _MOST_PHRASES:
            yield ("vocabulary", meaning), f"{len(phrases)} phrases; a meaning may have {_MOST_PHRASES}"


def _phrase(text: str) -> Phrase:
    words = words_of(text)
    while words and words[-1] in (PAUSE, DASH):
        words.pop()
    return tuple(words)


def _fault_of_form(text: str) -> str | None:
    if len(text) > _LONGEST_PHRASE:
        return f"it is longer than {_LONGEST_PHRASE} characters"
    phrase = _phrase(text)
    if not phrase or phrase[0] in (PAUSE, DASH):
        return "it must begin with a word"
    if QUESTION in phrase or QUOTE in phrase:
        return "questions and quotations are never read as answers"
    if carrier_keyword(" ".join(phrase)) and phrase != ("yes",):
        return "carriers take that word to stop or start all SMS"
    if any(candidates(phrase)):
        return "it looks like an incident's ref"
    return None


def _contradiction(phrase: Phrase, key: str, earlier: Phrases[Kind]) -> str | None:
    terms = terms_of([*phrase, PAUSE], Lexicon((earlier, common_phrases()), gazetteer(())), _ANY_MOMENT)
    present = meaning_of(terms).meaning
    if present == key:
        return None
    if present != "unclear" and (phrase in _reserved_answers() or phrase in earlier.values or key == _PLACES):
        return f"it already means {present}"
    if phrase in listed("reserved", "courtesies"):
        return "people add it to answers of every kind"
    if len(phrase) == 1 and is_digits(phrase[0]):
        return "a lone number is read as minutes"
    if key in _REASSURING or key == _PLACES:
        for term in terms:
            reserved = tuple(term.words) in earlier.values or not listed_words("reserved", "warnings").isdisjoint(
                term.words
            )
            if term.kind in MISGIVINGS | TROUBLES | {Kind.NEED_HELP, Kind.HELP} and (reserved or term.is_digit):
                return f"{' '.join(term.words)!r} says something else"
    return None
