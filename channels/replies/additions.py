"""The phrases that a plan adds to the vocabulary, and the check that they contradict nothing."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import UTC, datetime
from functools import lru_cache

from channels.replies.keywords import carrier_keyword
from channels.replies.meaning import meaning_of
from channels.replies.phrases import Phrase, Phrases
from channels.replies.refs import candidates
from channels.replies.terms import HARMLESS, terms_of
from channels.replies.vocabulary import BUILT_IN, Kind, Vocabulary
from channels.replies.words import DASH, PAUSE, QUESTION, QUOTE, is_digits, words_of

Additions = Mapping[str, Sequence[str]]
Problem = tuple[tuple[str | int, ...], str]

# The cautious meanings come first, so that a reassuring phrase is checked against them.
_MEANINGS = (Kind.NEED_HELP, Kind.DECLINED, Kind.LIMITED, Kind.ALL_WELL, Kind.COMING, Kind.ARRIVED)
_MAY_HOLD = {
    Kind.ALL_WELL: {Kind.ALL_WELL, Kind.YES},
    Kind.COMING: {Kind.COMING, Kind.YES, Kind.ARRIVING},
    Kind.ARRIVED: {Kind.ARRIVED, Kind.YES},
}
_NEUTRAL = HARMLESS | {Kind.UNKNOWN, Kind.NUMBER, Kind.ASSENT}
_ANY_MOMENT = datetime(2000, 1, 1, tzinfo=UTC)
_LONGEST_PHRASE = 80
_MOST_PHRASES = 100


def check_vocabulary(extra: Additions) -> list[Problem]:
    """Return the place in the plan, and the reason, of each addition that cannot be used."""
    return list(_extended(_frozen(extra))[1])


def vocabulary_with(extra: Additions) -> Vocabulary:
    """Return the built-in vocabulary and those additions that pass the check."""
    return _extended(_frozen(extra))[0] if extra else BUILT_IN


def _frozen(extra: Additions) -> tuple[tuple[str, tuple[str, ...]], ...]:
    return tuple((meaning, tuple(phrases)) for meaning, phrases in extra.items())


@lru_cache(maxsize=32)
def _extended(frozen: tuple[tuple[str, tuple[str, ...]], ...]) -> tuple[Vocabulary, tuple[Problem, ...]]:
    extra = dict(frozen)
    problems = list(_unusable_lists(extra))
    vocabulary = BUILT_IN
    for meaning in _MEANINGS:
        accepted: dict[Phrase, Kind] = {}
        for index, text in enumerate(extra.get(meaning, ())[:_MOST_PHRASES]):
            if objection := _unfit(text) or _contradiction(_phrase(text), meaning, vocabulary):
                message = f"{text[:_LONGEST_PHRASE]!r} cannot mean {meaning}: {objection}"
                problems.append((("vocabulary", meaning.value, index), message))
            else:
                accepted[_phrase(text)] = meaning
        if accepted:
            vocabulary = Phrases({**vocabulary.values, **accepted})
    return vocabulary, tuple(problems)


def _unusable_lists(extra: Additions) -> Iterator[Problem]:
    for meaning, phrases in extra.items():
        if meaning not in _MEANINGS:
            yield ("vocabulary", meaning), f"unknown meaning {meaning!r}; use one of {', '.join(sorted(_MEANINGS))}"
        elif len(phrases) > _MOST_PHRASES:
            yield ("vocabulary", meaning), f"{len(phrases)} phrases; a meaning may have {_MOST_PHRASES}"


def _phrase(text: str) -> Phrase:
    words = words_of(text)
    while words and words[-1] in (PAUSE, DASH):
        words.pop()
    return tuple(words)


def _unfit(text: str) -> str | None:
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


def _contradiction(phrase: Phrase, meaning: Kind, vocabulary: Vocabulary) -> str | None:
    terms = list(terms_of([*phrase, PAUSE], vocabulary, _ANY_MOMENT))
    present = meaning_of(terms).meaning
    if present == meaning:
        return None
    if present != "unclear":
        return f"it already means {present}"
    if all(term.kind in HARMLESS for term in terms):
        return "people add it to answers of every kind"
    if len(phrase) == 1 and is_digits(phrase[0]):
        return "a lone number is read as minutes"
    if meaning in _MAY_HOLD:
        for term in terms:
            if term.kind not in _NEUTRAL | _MAY_HOLD[meaning]:
                return f"{' '.join(term.words)!r} says something else"
    return None
