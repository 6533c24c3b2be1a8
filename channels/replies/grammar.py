"""Settling what each term says in its clause, so that "can" and "come" are one yes."""

from collections.abc import Iterator, Sequence

from channels.replies.kinds import COURTESY, HARMLESS, REASONS, SORRY, TIMES, YESES, Kind
from channels.replies.negation import past_verbs, refusal_at
from channels.replies.terms import Term, kind_of, last_kind, skip
from channels.replies.vocabulary import listed

_LONGEST_DELAY = 15  # minutes before setting off

_BEFORE_THE_VERB = frozenset({Kind.LINK, Kind.STRESS, Kind.SURE, Kind.MODAL, Kind.SOON})
_PROMISED = frozenset({Kind.VERB, Kind.COMING, Kind.ARRIVED, Kind.ARRIVING})
_AFTER_A_PLEDGE = COURTESY | {Kind.LINK, Kind.THING, Kind.NOW, Kind.SURE, Kind.DURATION}
_NOUNS = frozenset(
    {Kind.UNKNOWN, Kind.TOPIC, Kind.EXCUSE, Kind.PLACE, Kind.DETAIL, Kind.VERB, Kind.NUMBER, Kind.RECEIPT}
    | {Kind.ASSENT, Kind.AGREED, Kind.ARRIVING, Kind.DOUBT, Kind.QUESTION}
)
_AFTER_PROGRESS = HARMLESS | TIMES | YESES | {Kind.PROGRESS, Kind.SOON, Kind.ARRIVING, Kind.WHERE, Kind.PLACE}
_OTHERWISE = {Kind.AGREED: Kind.ASSENT, Kind.NEGATABLE: Kind.UNKNOWN, Kind.VERB: Kind.UNKNOWN}


def parsed(clause: Sequence[Term]) -> Iterator[Term]:
    if start := _past_whereabouts(clause):
        yield Term(Kind.EXCUSE, [word for term in clause[:start] for word in term.words])
    while start < len(clause):
        kind, end = refusal_at(clause, start) or _in_context(clause, start)
        words = [word for term in clause[start:end] for word in term.words]
        yield Term(kind, words, clause[start].minutes)
        start = end


def _past_whereabouts(clause: Sequence[Term]) -> int:
    """Return where an opening such as "I'm still in Spain" ends, or 0. A place that we do not know is elsewhere."""
    name = skip(clause, 0, HARMLESS | SORRY | {Kind.WHERE})
    lead = tuple(word for term in clause[:name] if term.kind not in COURTESY for word in term.words)
    if kind_of(clause, name) is Kind.UNKNOWN and not listed("elsewhere", "leads").isdisjoint({lead[-1:], lead[-2:]}):
        return skip(clause, name, {Kind.UNKNOWN})
    return 0


def _in_context(clause: Sequence[Term], start: int) -> tuple[Kind, int]:
    kind, following = clause[start].kind, kind_of(clause, start + 1)
    end = start + 1
    match kind:
        case Kind.MODAL | Kind.PLEDGE:
            return _promise(clause, start)
        case Kind.FREE | Kind.LEAVING if following in TIMES and not _is_an_eta(clause, start):
            soon = kind is Kind.LEAVING and following is Kind.DURATION and (clause[end].minutes or 0) <= _LONGEST_DELAY
            return (Kind.COMING if soon else Kind.LATER), end + 1
        case Kind.COMING | Kind.FREE:
            return Kind.COMING, past_verbs(clause, end)
        case Kind.NO:
            kind = Kind.NEGATION if following in _NOUNS else Kind.DECLINED
        case Kind.BE if kind_of(clause, praise := skip(clause, end, {Kind.STRESS})) is Kind.ASSENT:
            return Kind.ALL_WELL, praise + 1  # "I'm great" agrees to nothing.
        case Kind.THING if following in (Kind.COMING, Kind.LEAVING, Kind.FREE, Kind.MODAL, Kind.ARRIVED, Kind.ABSENT):
            kind = Kind.THING if refusal_at(clause, end) else Kind.UNKNOWN  # "It's coming" is not about them.
        case Kind.WHERE | Kind.UNTIL if _leads_to_a_place(clause, start):
            kind = Kind.LINK
        case Kind.PROGRESS if skip(clause, end, _AFTER_PROGRESS) < len(clause):
            kind = Kind.DOUBT
        case Kind.FROM:
            kind = Kind.LATER if following in TIMES | {Kind.NUMBER, Kind.LATER} else Kind.UNKNOWN
    return _OTHERWISE.get(kind, kind), end


def _promise(clause: Sequence[Term], start: int) -> tuple[Kind, int]:
    kind, verb = clause[start].kind, skip(clause, start + 1, _BEFORE_THE_VERB)
    if kind_of(clause, verb) in _PROMISED:
        return Kind.COMING, past_verbs(clause, verb + 1)
    if kind_of(clause, skip(clause, verb, {Kind.WHERE, Kind.UNTIL, Kind.LINK})) is Kind.PLACE:
        return Kind.COMING, verb
    if kind is Kind.PLEDGE and skip(clause, start + 1, _AFTER_A_PLEDGE) == len(clause):
        return Kind.COMING, start + 1
    # Before these kinds a modal adds nothing. Before any other it promises something unknown: "No, I'll walk".
    explained = REASONS | {Kind.FREE, Kind.LEAVING, Kind.RECEIPT, Kind.WITHDRAWN, Kind.LIMITED, Kind.DETAIL}
    adds_nothing = kind_of(clause, verb) in explained or skip(clause, verb, HARMLESS) == len(clause)
    return (Kind.LINK if adds_nothing else kind), start + 1


def _is_an_eta(clause: Sequence[Term], start: int) -> bool:
    """In "leaving now 10 min" the time is the journey's. In "leaving in 10" and "free 10 min" it is not."""
    time = clause[start + 1]
    said_now = clause[start].kind is Kind.LEAVING and len(clause[start].words) > 1
    return said_now and time.kind is Kind.DURATION and time.words[0].isdigit()


def _leads_to_a_place(clause: Sequence[Term], start: int) -> bool:
    """A goal is named in "arrived at base" and "på vei til basen", but "yes, at relatives" may be an excuse."""
    moving = last_kind(clause[:start], HARMLESS) in _PROMISED | {Kind.MODAL, Kind.PLEDGE, Kind.LEAVING}
    is_goal = moving or clause[start].kind is Kind.UNTIL
    return is_goal and kind_of(clause, skip(clause, start + 1, {Kind.LINK})) is Kind.PLACE
