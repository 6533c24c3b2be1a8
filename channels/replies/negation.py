"""Joining a negation to what it negates: "can't make it", "kommer ikke", "that's not right"."""

from collections.abc import Sequence

from channels.replies.kinds import HARMLESS, NEGATIONS, REASONS, SORRY, Kind
from channels.replies.terms import Term, kind_of, skip

_MODALS = frozenset({Kind.MODAL, Kind.PLEDGE})
_ATTENDING = frozenset({Kind.VERB, Kind.COMING, Kind.FREE})
_APPROVING = frozenset({Kind.AGREED, Kind.NEGATABLE})
_BEFORE_THE_NEGATION = SORRY | {Kind.SELF, Kind.THING, Kind.SURE, Kind.STRESS, Kind.LIKELY}
_BEFORE_THE_VERB = frozenset({Kind.LINK, Kind.STRESS, Kind.THING}) | _MODALS
_IN_AN_OPINION = _BEFORE_THE_VERB | {Kind.LIKELY, Kind.SELF, Kind.BE}  # "I don't think I'm coming"
_AFTER_CANNOT = REASONS | SORRY | {Kind.SELF, Kind.BE, Kind.LATER, Kind.UNTIL, Kind.CONTRAST}


def refusal_at(clause: Sequence[Term], start: int) -> tuple[Kind, int] | None:
    """Return the kind and the end of the no that a negation makes of the terms from `start`."""
    head = clause[start].kind
    negation = start if head in NEGATIONS else skip(clause, start + 1, _BEFORE_THE_NEGATION)
    if not _negates(kind_of(clause, negation), head):
        return None
    is_opinion = Kind.LIKELY in (head, kind_of(clause, skip(clause, negation + 1, {Kind.STRESS})))
    verb = skip(clause, negation + 1, _IN_AN_OPINION if is_opinion and head not in _MODALS else _BEFORE_THE_VERB)
    if kind_of(clause, verb) in _ATTENDING:
        return Kind.WITHDRAWN, past_verbs(clause, verb + 1)
    if head in _ATTENDING:
        return Kind.WITHDRAWN, negation + 1
    if kind_of(clause, verb) in _APPROVING:
        return Kind.DECLINED, past_verbs(clause, verb + 1)
    if head in _APPROVING:
        return Kind.DECLINED, negation + 1
    if kind_of(clause, verb) in (Kind.TODAY, Kind.NOW) or skip(clause, verb, HARMLESS | SORRY) == len(clause):
        return Kind.DECLINED, verb
    # "Can't, at work" needs no comma, but "not at work" and "won't be working" say the opposite.
    end = skip(clause, negation + 1, _MODALS)
    has_modal = head in _MODALS or clause[negation].kind is Kind.UNABLE or end > negation + 1
    return (Kind.DECLINED, end) if has_modal and kind_of(clause, end) in _AFTER_CANNOT else None


def past_verbs(clause: Sequence[Term], start: int) -> int:
    """Return where a run such as "to come and help" ends."""
    while kind_of(clause, verb := skip(clause, start, {Kind.LINK})) is Kind.VERB:
        start = verb + 1
    return start


def _negates(negation: Kind, head: Kind) -> bool:
    if negation is Kind.TRAILING_NEGATION:
        return head in NEGATIONS | _MODALS | _ATTENDING | _APPROVING | {Kind.LIKELY}
    return negation in NEGATIONS and head in NEGATIONS | _MODALS
