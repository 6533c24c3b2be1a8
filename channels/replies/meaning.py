"""Deciding what a reply's terms add up to.

A reassuring meaning (coming, arrived, all well) is given only if every term of the text is understood.
A no, a limit or a call for help may come with words that we do not know.
"""

from collections.abc import Sequence

from channels.replies.declining import Clauses, is_a_no, stands_clear
from channels.replies.distress import calls_for_help, without_calls
from channels.replies.grammar import parsed
from channels.replies.kinds import ANSWERS, ETAS, HARMLESS, MISGIVINGS, NOES, SORRY, TIMES, YESES, Kind
from channels.replies.terms import Term, clauses_of
from policies.exchange.reply import Reading, Unclarity

MISGIVING = Reading("unclear", unclear_as="misgiving")

_BESIDE_A_YES = frozenset({Kind.SOON, Kind.DETAIL, Kind.UNTROUBLED, Kind.ASSENT})
_AFFIRMING = YESES | {Kind.SURE}
_IN_A_RECEIPT = TIMES | {Kind.RECEIPT, Kind.UNTROUBLED, Kind.ASSENT, Kind.SOON}
_LONGEST_ETA_ALONE = 90  # Without a yes, a longer time is as likely an excuse.


def meaning_of(found: Sequence[Term]) -> Reading:
    if any(term.kind is Kind.AUTOMATIC for term in found):
        return Reading("automatic")
    if calls_for_help(found):
        return Reading("need_help")
    clauses = parsed_clauses(found)
    terms = [term for clause in clauses for term in clause]
    kinds = {term.kind for term in terms} - HARMLESS
    if Kind.STOCK in kinds and not _answers_in_person(clauses):
        return Reading("automatic")
    if Kind.LIMITED in kinds:
        reading = _limited(clauses, terms, kinds)
    elif is_a_no(clauses):
        timed_or_hedged = any(term.kind in (Kind.NOW, Kind.LIKELY) for term in found)
        qualified = timed_or_hedged or not kinds <= NOES | SORRY | {Kind.SURE}
        reading = Reading("declined", qualified=qualified, withdraws=Kind.WITHDRAWN in kinds)
    else:
        reading = _status(terms, kinds) or _yes(terms, kinds) or _assent(terms, kinds)
    return reading or Reading("unclear", unclear_as=_unclarity(terms, kinds))


def parsed_clauses(found: Sequence[Term]) -> list[list[Term]]:
    return [list(parsed(clause)) for clause in clauses_of(without_calls(found))]


def _status(terms: Sequence[Term], kinds: set[Kind]) -> Reading | None:
    rest = kinds - {Kind.ASSENT, Kind.RECEIPT, Kind.UNTROUBLED}
    if rest - {Kind.YES} == {Kind.ALL_WELL} and not _has_digit(terms, Kind.YES):
        return Reading("all_well")
    return Reading("acknowledge") if rest == {Kind.ACKNOWLEDGE} else None


def _yes(terms: Sequence[Term], kinds: set[Kind]) -> Reading | None:
    times = [term for term in terms if term.kind in ETAS]
    allowed = _AFFIRMING | _BESIDE_A_YES | ETAS | {Kind.ARRIVING, Kind.PLACE}
    # "Yes, got it" may only confirm the message, and "yes, all good" the sender's health.
    if kinds & (YESES - {Kind.YES}) or _has_digit(terms, Kind.YES) or times:
        allowed |= {Kind.RECEIPT} if _has_digit(terms, Kind.ALL_WELL) else {Kind.RECEIPT, Kind.ALL_WELL}
    says_so = kinds & _AFFIRMING or (Kind.ARRIVING in kinds and (times or Kind.SOON in kinds))
    if not says_so or not kinds <= allowed or len({time.minutes for time in times}) > 1:
        return None
    if Kind.RECEIPT in kinds and times and not (kinds & {Kind.COMING, Kind.ARRIVING} or _has_digit(terms, Kind.YES)):
        return None  # "Yes, will reply in 5 min"
    if times:
        # "Arrived 14:30" and "on scene 10 min" may look back or ahead.
        looks_back = Kind.ARRIVED in kinds and (Kind.CLOCK in kinds or times[0].words[0].isdigit())
        return None if looks_back else Reading("coming", times[0].minutes)
    if Kind.ARRIVED in kinds and not kinds & {Kind.COMING, Kind.LEAVING, Kind.ARRIVING, Kind.SOON}:
        return Reading("arrived")
    return Reading("coming", withdraws=kinds - {Kind.ASSENT} == {Kind.LEAVING})


def _assent(terms: Sequence[Term], kinds: set[Kind]) -> Reading | None:
    times = {term.minutes or 0 for term in terms if term.kind in ETAS}
    if not kinds <= _BESIDE_A_YES | ETAS or len(times) > 1:
        return None
    if not times:
        return Reading("assent") if Kind.ASSENT in kinds else None
    minutes = times.pop()
    if minutes > _LONGEST_ETA_ALONE:
        return MISGIVING
    return Reading("assent", minutes) if minutes and Kind.DISTANCE not in kinds else None


def _limited(clauses: Clauses, terms: Sequence[Term], kinds: set[Kind]) -> Reading | None:
    # "Yes, only if needed" is limited, but "3 coming" may be three people.
    rivals = ANSWERS if _has_digit(terms, Kind.LIMITED) else ANSWERS - {Kind.YES, Kind.COMING, Kind.DECLINED}
    leads = frozenset({Kind.COMING, Kind.MODAL, Kind.PLEDGE})
    if kinds & (rivals | {Kind.CANCEL, Kind.ALIEN}) != {Kind.LIMITED} or _has_digit(terms, Kind.YES):
        return None
    if not any(stands_clear(clause, Kind.LIMITED, leads) for clause in clauses):
        return None
    times = {term.minutes for term in terms if term.kind in ETAS}
    rest = kinds - ANSWERS - SORRY - leads - {Kind.ASSENT, Kind.CONTRAST}
    return Reading("limited", times.pop() if len(times) == 1 and rest <= ETAS else None, qualified=bool(rest))


def _unclarity(terms: Sequence[Term], kinds: set[Kind]) -> Unclarity:
    if kinds & MISGIVINGS:
        return "misgiving"
    if kinds <= _IN_A_RECEIPT and any(term.kind in (Kind.RECEIPT, Kind.THANKS, Kind.UNTROUBLED) for term in terms):
        return "receipt"
    return "near_yes" if kinds & _AFFIRMING and terms[0].kind is not Kind.QUESTION else "other"


def _answers_in_person(clauses: Clauses) -> bool:
    """Whether a text that sounds like a machine's also holds an answer, as in "No, out of office"."""
    for clause in clauses:
        kinds = {term.kind for term in clause}
        if kinds & ANSWERS and Kind.UNKNOWN not in kinds:
            return True
    return clauses[0][0].kind in ANSWERS


def _has_digit(terms: Sequence[Term], answer: Kind) -> bool:
    return any(term.kind is answer and term.is_digit for term in terms)
