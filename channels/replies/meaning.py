"""Deciding what a reply's terms add up to.

Whatever lets a coordinator stop worrying (coming, arrived, all well) needs every term accounted for.
A no, a limit or a call for help may come with words that we do not know.
"""

from collections.abc import Sequence
from itertools import groupby
from typing import Literal

import msgspec

from channels.replies.terms import DIGITS, HARMLESS, Term
from channels.replies.vocabulary import Kind

Meaning = Literal[
    "coming",
    "limited",
    "declined",
    "arrived",
    "assent",
    "all_well",
    "need_help",
    "acknowledge",
    "opt_out",
    "opt_in",
    "automatic",
    "unclear",
]


class Reading(msgspec.Struct, frozen=True):
    meaning: Meaning
    eta_minutes: int | None = None
    qualified: bool = False  # a no or a limit that came with a reason, a time or other words
    withdraws: bool = False  # a no that holds even from someone on scene
    unclear_as: Literal["misgiving", "receipt", "near_yes", "other"] | None = None
    heading_to: str = ""  # the place named with a yes, as it is shown
    remainder: str = ""  # the lines below a digit answer, as written


UNCLEAR = Reading("unclear", unclear_as="other")

_TIMES = frozenset({Kind.DURATION, Kind.CLOCK})
_YESES = frozenset({Kind.YES, Kind.COMING, Kind.ARRIVED, Kind.ARRIVING})
_ANSWERS = _YESES | {Kind.DECLINED, Kind.LIMITED, Kind.NEED_HELP, Kind.ALL_WELL, Kind.ACKNOWLEDGE}
_REASONS = frozenset({Kind.EXCUSE, Kind.CONTRAST, Kind.NEGATION, Kind.UNKNOWN, Kind.AUTOMATIC})
_EXPLANATIONS = frozenset({Kind.EXCUSE, Kind.UNTIL, Kind.DOUBT})
_BEFORE_AN_ANSWER = HARMLESS | {Kind.EXCUSE, Kind.CONTRAST, Kind.ASSENT, Kind.YES}
# Without a yes, a long time is as likely an excuse: "I'm two hours away".
_LONGEST_ETA_ALONE = 45
_LONGEST_ETA_WITH_ASSENT = 90


def meaning_of(terms: Sequence[Term]) -> Reading:
    kinds = {term.kind for term in terms} - HARMLESS
    if Kind.AUTOMATIC in kinds and not _answers_in_person(terms):
        return Reading("automatic")
    reading = _meaning_of(terms, kinds)
    if reading is UNCLEAR and kinds & {Kind.NEGATION, Kind.DECLINED, Kind.EXCUSE, Kind.DOUBT, Kind.CONTRAST}:
        return Reading("unclear", unclear_as="misgiving")
    return Reading("unclear", unclear_as="near_yes") if reading is UNCLEAR and kinds & _YESES else reading


def _meaning_of(terms: Sequence[Term], kinds: set[Kind]) -> Reading:
    if Kind.NEED_HELP in kinds:
        return _need_help(terms, kinds)
    if Kind.QUESTION in kinds:
        return UNCLEAR
    if Kind.DECLINED in kinds:
        return _declined(terms, kinds)
    if Kind.LIMITED in kinds:
        return _limited(terms, kinds)
    if kinds - {Kind.ASSENT, Kind.YES} == {Kind.ALL_WELL} and not _has_digit(terms, Kind.YES):
        return Reading("all_well")
    if kinds - {Kind.ASSENT} == {Kind.ACKNOWLEDGE}:
        return Reading("acknowledge")
    if kinds and kinds <= _YESES | _TIMES | {Kind.ASSENT}:
        return _yes(terms, kinds)
    return UNCLEAR


def _yes(terms: Sequence[Term], kinds: set[Kind]) -> Reading:
    times = [term for term in terms if term.kind in _TIMES]
    if times:
        return _yes_with_time(times, kinds)
    if kinds == {Kind.ASSENT}:
        return Reading("assent")
    if Kind.ARRIVING in kinds and not kinds & {Kind.YES, Kind.COMING}:
        return UNCLEAR
    under_way = any(term.kind in (Kind.COMING, Kind.ARRIVING, Kind.SOON) for term in terms)
    return Reading("arrived" if Kind.ARRIVED in kinds and not under_way else "coming")


def _yes_with_time(times: Sequence[Term], kinds: set[Kind]) -> Reading:
    minutes = times[0].minutes or 0
    if any(time.minutes != minutes for time in times):
        return UNCLEAR
    opening = times[0].words[0]
    if Kind.ARRIVED in kinds and (Kind.CLOCK in kinds or opening.isdigit()):
        return UNCLEAR  # "Arrived 14:30" and "on scene 10 min" may look back or ahead.
    if not kinds & _YESES:
        longest = _LONGEST_ETA_WITH_ASSENT if Kind.ASSENT in kinds else _LONGEST_ETA_ALONE
        if Kind.CLOCK in kinds or minutes > longest or DIGITS.get(opening) in (Kind.DECLINED, Kind.LIMITED):
            return UNCLEAR
    return Reading("coming", minutes)


def _declined(terms: Sequence[Term], kinds: set[Kind]) -> Reading:
    order = [term.kind for term in terms]
    afterward = order[order.index(Kind.DECLINED) :]
    allowed = _REASONS | {Kind.DECLINED, Kind.ASSENT}
    if Kind.EXCUSE in afterward and Kind.UNTIL in afterward:
        allowed |= {Kind.UNTIL, Kind.NUMBER, Kind.CLOCK}  # "No, at work until 8"
    certain = kinds <= allowed and Kind.CONTRAST not in afterward and _stands_clear(terms, Kind.DECLINED)
    withdraws = any(term.kind is Kind.DECLINED and (term.words[1:] or term.words[0] == "2") for term in terms)
    return Reading("declined", qualified=kinds != {Kind.DECLINED}, withdraws=withdraws) if certain else UNCLEAR


def _limited(terms: Sequence[Term], kinds: set[Kind]) -> Reading:
    # "Yes, only if needed" is limited, but "3 coming" may be three people.
    rivals = _ANSWERS if _has_digit(terms, Kind.LIMITED) else _ANSWERS - {Kind.YES, Kind.COMING}
    if kinds & rivals != {Kind.LIMITED} or not _stands_clear(terms, Kind.LIMITED):
        return UNCLEAR
    times = {term.minutes for term in terms if term.kind in _TIMES}
    plain = len(times) == 1 and kinds <= _TIMES | _ANSWERS
    return Reading("limited", times.pop() if plain else None)


def _need_help(terms: Sequence[Term], kinds: set[Kind]) -> Reading:
    if kinds & _ANSWERS - {Kind.DECLINED} != {Kind.NEED_HELP}:
        return UNCLEAR
    return Reading("need_help") if any(map(_calls_for_help, _clauses(terms))) else UNCLEAR


def _calls_for_help(clause: Sequence[Term]) -> bool:
    """Whether the clause opens with a call for help, unlike "help not needed" or the offer "need help?"."""
    terms = [term for term in clause if term.kind not in HARMLESS]
    if not terms or terms[0].kind is not Kind.NEED_HELP or any(term.kind is Kind.QUESTION for term in terms):
        return False
    negated = any(term.kind in (Kind.NEGATION, Kind.DECLINED) for term in clause[:2])
    return not negated or _has_digit(terms, Kind.NEED_HELP)  # "9 can't move"


def _stands_clear(terms: Sequence[Term], answer: Kind) -> bool:
    """Whether the answer is one on its own, and not part of "no idea", "2 cars" or "Jón can't come"."""
    for clause in _clauses(terms):
        kinds = [term.kind for term in clause]
        if answer not in kinds:
            continue
        place = kinds.index(answer)
        before, after = set(kinds[:place]), kinds[place + 1 :]
        if not before <= _BEFORE_AN_ANSWER | {Kind.COMING} or after[:1] in ([Kind.UNKNOWN], [Kind.NEGATION]):
            continue
        if Kind.UNKNOWN not in after or len(clause[place].words) > 1 or _EXPLANATIONS & set(after):
            return True
    return False


def _answers_in_person(terms: Sequence[Term]) -> bool:
    """Whether a text that sounds like a machine's also holds an answer, as in "No, out of office"."""
    for clause in _clauses(terms):
        kinds = {term.kind for term in clause} - HARMLESS
        if kinds & _ANSWERS and Kind.UNKNOWN not in kinds:
            return True
    return terms[0].kind in _ANSWERS or any(term.kind is Kind.NEED_HELP for term in terms)


def _has_digit(terms: Sequence[Term], answer: Kind) -> bool:
    return any(term.kind is answer and term.words[0] in DIGITS for term in terms)


def _clauses(terms: Sequence[Term]) -> list[list[Term]]:
    return [list(clause) for pause, clause in groupby(terms, lambda term: term.kind is Kind.PAUSE) if not pause]
