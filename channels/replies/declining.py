"""Deciding whether a reply is a no. It may give its reason in unknown words, but nothing in it may sound like a yes."""

from collections.abc import Sequence
from itertools import pairwise

from channels.replies.kinds import (
    COURTESY,
    GLUE,
    HARMLESS,
    NEGATIONS,
    NOES,
    REASONS,
    SORRY,
    TIMES,
    YESES,
    Kind,
)
from channels.replies.terms import Term, kind_of, last_kind, skip
from channels.replies.words import QUESTION

Clauses = Sequence[Sequence[Term]]

_SHORT_WAIT = 90  # minutes: "can't be there for 20 min" is a yes

_BEFORE_AN_ANSWER = (
    HARMLESS | SORRY | REASONS | NOES | {Kind.SURE, Kind.LIKELY, Kind.CONTRAST, Kind.TODAY, Kind.STOCK}
) | {Kind.ASSENT, Kind.RECEIPT, Kind.YES}
_CHANGES_ITS_SENSE = frozenset({Kind.UNKNOWN, Kind.SOON, Kind.DOUBT, Kind.NUMBER, Kind.QUESTION})
_SPOILERS = frozenset({Kind.CANCEL, Kind.ALIEN, Kind.UNTROUBLED, Kind.DETAIL, Kind.ACKNOWLEDGE})
_RIVALS = YESES | {Kind.MODAL, Kind.PLEDGE, Kind.ARRIVING, Kind.SOON, Kind.CONTRAST}
_BESIDE_AN_ABSENCE = HARMLESS | SORRY | REASONS | {Kind.TODAY, Kind.SURE, Kind.ASSENT, Kind.RECEIPT, Kind.WHERE}
_LONGEST_NAME = 2  # words, in "on holiday in New York"


def is_a_no(clauses: Clauses) -> bool:
    terms = [term for clause in clauses for term in clause]
    kinds = [term.kind for term in terms]
    if not _SPOILERS.isdisjoint(kinds):
        return False
    if NOES.isdisjoint(kinds):
        return not {Kind.ABSENT, Kind.REGRET}.isdisjoint(kinds) and _is_absent(clauses)
    own = next((clause for clause in clauses if any(stands_clear(clause, no) for no in NOES)), None)
    if own is None or any(one in NEGATIONS and other is Kind.ABSENT for one, other in pairwise(kinds)):
        return False
    noes = [term for term in terms if term.kind in NOES]
    first = next(place for place, kind in enumerate(kinds) if kind in NOES)
    # "Yes, sorry, can't come" is a no, but "yes no", "yes 2" and "1, can't come" are two answers.
    overrules = any(term.kind is Kind.WITHDRAWN and not term.is_digit for term in terms)
    if Kind.PROGRESS in kinds and all(term.kind is Kind.DECLINED and not term.words[1:] for term in noes):
        return False  # "No, not there yet"
    if any(
        term.kind in YESES and (term.is_digit or term.kind is not Kind.YES or not overrules) for term in terms[:first]
    ):
        return False
    if any(Kind.PLACE in (term.kind for term in clause) for clause in clauses if clause is not own):
        return False  # "Can't do the station, scene instead"
    if any(_is_short_wait(term) for term in own) and any(term.kind in NOES and term.words[1:] for term in own):
        return False
    if not overrules and any(other is Kind.ASSENT and one is not Kind.THING for one, other in pairwise(kinds[first:])):
        return False  # "No, sounds good", unlike "no, that's fine"
    if _RIVALS.isdisjoint(kinds[first:]):
        return True
    return not any(term.kind in TIMES for term in own if Kind.CONTRAST in kinds) and _is_for_later(terms[first:])


def stands_clear(clause: Sequence[Term], answer: Kind, after: frozenset[Kind] = frozenset()) -> bool:
    """Whether the answer is one on its own, and not part of "2 cars", "not coming alone" or "Jón can't come"."""
    place = next((place for place, term in enumerate(clause) if term.kind is answer), None)
    if place is None or QUESTION in clause[-1].words:
        return False
    before = clause[:place]
    is_their_own = (
        last_kind(before, GLUE - {Kind.SELF, Kind.BE}) in (Kind.SELF, Kind.BE) or clause[place].words[0] == "i"
    )
    allowed = _BEFORE_AN_ANSWER | after | ({Kind.UNKNOWN, Kind.WHERE} if is_their_own else set())
    following = kind_of(clause, skip(clause, place + 1, {Kind.LINK, Kind.STRESS}))
    is_particle = answer is Kind.DECLINED and len(clause[place].words) == 1  # "nei börnin veik"
    return all(term.kind in allowed for term in before) and (is_particle or following not in _CHANGES_ITS_SENSE)


def _is_short_wait(term: Term) -> bool:
    return term.kind in (Kind.DURATION, Kind.DISTANCE) and (term.minutes or 0) <= _SHORT_WAIT


def _is_for_later(terms: Sequence[Term]) -> bool:
    """Whether what follows a no offers only another time: "no, can come tomorrow"."""
    if any(_is_short_wait(term) or (term.is_digit and term.kind is Kind.YES) for term in terms):
        return False
    return any(term.kind in TIMES | {Kind.LATER, Kind.UNTIL} for term in terms)


def _is_absent(clauses: Clauses) -> bool:
    """Whether the text is only a reason for absence, perhaps with where they are and until when."""
    if all(term.kind is not Kind.ABSENT for clause in clauses for term in clause):
        return all(term.kind in COURTESY | SORRY for clause in clauses for term in clause)
    for clause in clauses:
        place = skip(clause, 0, _BESIDE_AN_ABSENCE)
        rest = [term.kind for term in clause[place:] if term.kind not in HARMLESS | SORRY]
        says_where = last_kind(clause[:place], {Kind.LINK}) is Kind.WHERE
        for _ in range(_LONGEST_NAME if says_where else 0):
            rest = rest[1:] if rest[:1] == [Kind.UNKNOWN] else rest
        says_until = rest[:1] == [Kind.UNTIL] and set(rest[1:]) <= TIMES | {Kind.NUMBER, Kind.LATER, Kind.TODAY}
        if rest and not says_until:
            return False
    return True
