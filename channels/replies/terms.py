"""Turning a person's words into terms: answers, times, doubts, fillers and the unknown."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import NamedTuple

from channels.replies.eta import eta_at, plausible_minutes
from channels.replies.vocabulary import Kind, Vocabulary
from channels.replies.words import DASH, PAUSE, QUESTION, is_digits

DIGITS = {
    "1": Kind.YES,
    "2": Kind.DECLINED,
    "3": Kind.LIMITED,
    "5": Kind.ALL_WELL,
    "7": Kind.ACKNOWLEDGE,
    "9": Kind.NEED_HELP,
}
HARMLESS = frozenset({Kind.FILLER, Kind.SOON, Kind.SIGN_OFF, Kind.PAUSE})
_NEVER_MINUTES = frozenset("1239")
_BEFORE_MINUTES = frozenset({Kind.YES, Kind.COMING, Kind.ARRIVING, Kind.LIMITED})
_SIGNS = {PAUSE: Kind.PAUSE, DASH: Kind.PAUSE, QUESTION: Kind.QUESTION}


class Term(NamedTuple):
    kind: Kind
    words: Sequence[str]
    minutes: int | None = None


def terms_of(words: Sequence[str], vocabulary: Vocabulary, sent_at: datetime) -> Iterator[Term]:
    place = 0
    said: set[Kind] = set()
    while place < len(words):
        term = _term_at(words, place, vocabulary, sent_at)
        if term.kind is Kind.NUMBER:
            term = _lone_number(words[place], said)
        if term.kind not in HARMLESS:
            said.add(term.kind)
        place += len(term.words)
        yield term


def _term_at(words: Sequence[str], start: int, vocabulary: Vocabulary, sent_at: datetime) -> Term:
    word = words[start]
    if word in _SIGNS:
        return Term(_SIGNS[word], [word])
    kind, end = vocabulary.at(words, start)
    eta = eta_at(words, start, sent_at)
    if eta and eta.end >= end:
        return Term(eta.kind, words[start : eta.end], eta.minutes)
    if kind:
        return Term(kind, words[start:end])
    return Term(Kind.NUMBER if is_digits(word) else Kind.UNKNOWN, [word])


def _lone_number(word: str, said: set[Kind]) -> Term:
    """A number is an answer, or after a yes the minutes; "1 2" may be a correction, so it is two answers."""
    if answer := DIGITS.get(word):
        if Kind.UNTIL in said:
            return Term(Kind.NUMBER, [word])  # "On shift till 7"
        if said == {Kind.ASSENT} and answer is not Kind.YES:
            return Term(Kind.DOUBT, [word])  # "ok 5" may be either.
        if word in _NEVER_MINUTES or not said & _BEFORE_MINUTES:
            return Term(answer, [word])
    minutes = plausible_minutes(word)
    if minutes and (said & _BEFORE_MINUTES or Kind.ASSENT in said):
        return Term(Kind.DURATION, [word], minutes)
    return Term(Kind.NUMBER, [word])
