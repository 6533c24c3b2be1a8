"""Turning a person's words into terms: answers, times, places, doubts, fillers and the unknown."""

from collections.abc import Collection, Iterator, Sequence
from datetime import datetime
from typing import NamedTuple

from channels.replies.eta import eta_at, plausible_minutes
from channels.replies.kinds import ANSWERS, COURTESY, GLUE, REASONS, SORRY, Kind
from channels.replies.phrase_index import Phrases
from channels.replies.refs import looks_like_a_ref
from channels.replies.signature import Signature, signature_of
from channels.replies.typos import is_mistyped_refusal
from channels.replies.vocabulary import Vocabulary, common_phrases, kind_at, listed
from channels.replies.words import DASH, PAUSE, QUESTION, QUOTE, is_digits

DIGITS = {
    "1": Kind.YES,
    "2": Kind.WITHDRAWN,
    "3": Kind.LIMITED,
    "5": Kind.ALL_WELL,
    "7": Kind.ACKNOWLEDGE,
    "9": Kind.NEED_HELP,
}
_NEVER_MINUTES = frozenset("1239")
_SIGNS = {PAUSE: Kind.PAUSE, DASH: Kind.PAUSE, "/": Kind.PAUSE, QUESTION: Kind.QUESTION}
_BEFORE_MINUTES = frozenset(
    {Kind.YES, Kind.SURE, Kind.COMING, Kind.LEAVING, Kind.ARRIVING, Kind.VERB, Kind.LIMITED, Kind.ASSENT}
)
_BEFORE_A_DIGIT = COURTESY | ANSWERS | SORRY | {Kind.ASSENT, Kind.RECEIPT, Kind.CANCEL, Kind.ALIEN}
_CLAUSES_BEFORE_A_DIGIT = _BEFORE_A_DIGIT | GLUE | REASONS
_ALSO_NAMES = frozenset({Kind.DOUBT, Kind.TOPIC, Kind.MODAL})  # May, Hope, Will
_DRAWN_OUT = frozenset({Kind.YES, Kind.ASSENT, Kind.COMING, Kind.DECLINED, Kind.NO, Kind.HELP, Kind.APOLOGY})


class Term(NamedTuple):
    kind: Kind
    words: Sequence[str]
    minutes: int | None = None

    @property
    def is_digit(self) -> bool:
        return self.kind is DIGITS.get(self.words[0]) and len(self.words) == 1


class Lexicon(NamedTuple):
    """The phrases, places and signature by which one sender's text is read."""

    vocabulary: Vocabulary
    places: Phrases[str]
    signature: Signature = signature_of(())


def terms_of(words: Sequence[str], lexicon: Lexicon, sent_at: datetime) -> list[Term]:
    terms: list[Term] = []
    place = 0
    while place < len(words):
        term = _term_at(words, place, lexicon, sent_at)
        if term.kind is Kind.NUMBER:
            term = _lone_number(words[place], terms)
        if _is_signature(term, terms, words[place + 1 : place + 2], lexicon.signature.parts):
            term = Term(Kind.SIGNATURE, term.words)
        place += len(term.words)
        terms.append(term)
    return terms


def clauses_of(terms: Sequence[Term]) -> Iterator[list[Term]]:
    """Yield the runs of terms between pauses. A question mark stays with its question."""
    clause: list[Term] = []
    for term in terms:
        if term.kind is not Kind.PAUSE:
            clause.append(term)
        if clause and (term.kind is Kind.PAUSE or term.words[0] == QUESTION):
            yield clause
            clause = []
    if clause:
        yield clause


def skip(clause: Sequence[Term], start: int, kinds: Collection[Kind]) -> int:
    while start < len(clause) and clause[start].kind in kinds:
        start += 1
    return start


def kind_of(clause: Sequence[Term], place: int) -> Kind:
    """Return the kind of a term, or a pause beyond either end."""
    return clause[place].kind if 0 <= place < len(clause) else Kind.PAUSE


def last_kind(terms: Sequence[Term], ignoring: Collection[Kind]) -> Kind:
    return next((term.kind for term in reversed(terms) if term.kind not in ignoring), Kind.PAUSE)


def _term_at(words: Sequence[str], start: int, lexicon: Lexicon, sent_at: datetime) -> Term:
    word = words[start]
    if word in _SIGNS:
        return Term(_SIGNS[word], [word])
    if word == QUOTE:  # A reaction quotes our own message, and may be cut short.
        end = words.index(QUOTE, start + 1) + 1 if QUOTE in words[start + 1 :] else len(words)
        return Term(Kind.ALIEN, words[start:end])
    kind, end = kind_at(lexicon.vocabulary, words, start)
    minutes = None
    # Words that are listed as a doubt stay one, though they are a time in another language: "one time".
    if (eta := eta_at(words, start, sent_at)) and (eta.end > end or (eta.end == end and kind is not Kind.DOUBT)):
        kind, minutes, end = eta
    # A plan may have a place called "At sea", but that is still an excuse.
    if (further := lexicon.places.at(words, start)[1]) > end or (further == end and kind is Kind.TOPIC):
        kind, minutes, end = Kind.PLACE, None, further
    if (further := lexicon.signature.wholes.at(words, start)[1]) > end:
        kind, minutes, end = Kind.SIGNATURE, None, further
    return Term(kind, words[start:end], minutes) if kind else Term(_unlisted(word, lexicon.signature), [word])


def _unlisted(word: str, signature: Signature) -> Kind:
    if is_digits(word):
        return Kind.NUMBER
    if word in signature.parts:
        return Kind.SIGNATURE
    if looks_like_a_ref(word):
        return Kind.ALIEN
    if len(word) > 2 and word[-1] == word[-2] and (kind := common_phrases().values.get((word[:-1],))) in _DRAWN_OUT:
        return Kind(kind)
    return Kind.DOUBT if is_mistyped_refusal(word) else Kind.UNKNOWN


def _is_signature(term: Term, before: Sequence[Term], after: Sequence[str], parts: Collection[str]) -> bool:
    """Whether a word that has a meaning is here a signature: "Yes - May", or the second word of "Anna here"."""
    if term.kind is Kind.ARRIVED:
        return tuple(term.words) in listed("signature", "introductions") and last_kind(before, ()) is Kind.SIGNATURE
    if len(term.words) > 1 or term.words[0] not in parts:
        return False
    stands_apart = last_kind(before, ()) in (Kind.PAUSE, Kind.SIGN_OFF, Kind.SIGNATURE) and PAUSE in after
    return term.kind in (Kind.NUMBER, Kind.CRY) or (term.kind in _ALSO_NAMES and stands_apart)


def _lone_number(word: str, before: Sequence[Term]) -> Term:
    """A number straight after a yes is minutes. It is an answer only if it numbers nothing, unlike in "Boat-2"."""
    last = last_kind(before, (Kind.PAUSE, Kind.FILLER))
    if word in DIGITS and last is Kind.ASSENT and word != "1":
        return Term(Kind.DOUBT, [word])  # "ok 5" may be either.
    if last in _BEFORE_MINUTES and word not in _NEVER_MINUTES and (minutes := plausible_minutes(word)):
        return Term(Kind.DURATION, [word], minutes)
    if word in DIGITS and last_kind(before, ()) in _BEFORE_A_DIGIT and last not in GLUE:
        answers = all(term.kind in _CLAUSES_BEFORE_A_DIGIT for term in before)
        return Term(DIGITS[word] if answers else Kind.NUMBER, [word])
    return Term(Kind.NUMBER, [word])
