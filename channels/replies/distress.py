"""Telling a call for help from an offer of it. A needless alarm costs less than a lost call."""

from collections.abc import Sequence

from channels.replies.kinds import COURTESY, GLUE, NEGATIONS, YESES, Kind
from channels.replies.terms import Term, clauses_of, kind_of, last_kind
from channels.replies.vocabulary import listed
from channels.replies.words import QUESTION

_FIRST_PERSON = frozenset(word for phrase in listed("signature", "first_person") for word in phrase)
_DENYING = NEGATIONS | {Kind.NO, Kind.CANCEL, Kind.QUESTION}
_OFFERING = _DENYING | {Kind.LINK, Kind.MODAL, Kind.PLEDGE, Kind.DOUBT, Kind.LIKELY, Kind.FROM}


def calls_for_help(terms: Sequence[Term]) -> bool:
    says_yes = any(term.kind in YESES for term in terms)
    return any(
        _is_a_call(clause, place, says_yes=says_yes)
        for clause in clauses_of(terms)
        for place, term in enumerate(clause)
        if term.kind in (Kind.HELP, Kind.NEED_HELP)
    )


def without_calls(terms: Sequence[Term]) -> list[Term]:
    """Return terms that hold no call, with "help" as the verb that it then is."""
    otherwise = {Kind.HELP: Kind.VERB, Kind.NEED_HELP: Kind.UNKNOWN}
    return [term._replace(kind=otherwise[term.kind]) if term.kind in otherwise else term for term in terms]


def _is_a_call(clause: Sequence[Term], place: int, *, says_yes: bool) -> bool:
    term, before = clause[place], clause[:place]
    if not _FIRST_PERSON.isdisjoint(term.words):
        return True  # "Can you help me?"
    if any(QUESTION in following.words for following in clause[place + 1 : place + 2]):
        return False  # "Need help?"
    if term.is_digit:
        return not says_yes  # "Yes 9" is more likely minutes.
    if term.kind is Kind.HELP:
        return last_kind(before, COURTESY | {Kind.SURE}) not in _OFFERING - {Kind.CANCEL}
    if kind_of(clause, place + 1) is Kind.TRAILING_NEGATION and place + 2 == len(clause):
        return False
    moving = says_yes or any(earlier.kind is Kind.MODAL for earlier in before)
    mentions_it = moving and kind_of(clause, place - 1) in (Kind.LINK, Kind.MODAL, Kind.FROM)  # "Going to the mayday"
    denies_it = last_kind(before, {Kind.LINK, Kind.STRESS}) in _DENYING
    asks_about_it = last_kind(before, GLUE) is Kind.QUESTION
    return not (mentions_it or denies_it or asks_about_it)
