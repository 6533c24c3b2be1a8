"""Telling a call for help from an offer of it, a question about it, or an injury given as the reason for a no."""

from collections.abc import Sequence

from channels.replies.grammar import parsed
from channels.replies.kinds import COURTESY, GLUE, HARMLESS, NEGATIONS, NOES, SORRY, TIMES, TROUBLES, YESES, Kind
from channels.replies.terms import Term, clauses_of, kind_of, last_kind, skip
from channels.replies.vocabulary import common_phrases, listed, listed_texts, listed_words
from channels.replies.words import QUESTION, is_digits

_DENYING = NEGATIONS | {Kind.NO, Kind.CANCEL, Kind.QUESTION}
_OFFERING = NEGATIONS | {Kind.NO, Kind.QUESTION, Kind.SELF, Kind.MODAL, Kind.PLEDGE, Kind.DOUBT, Kind.LIKELY, Kind.FROM}
_WHEN_NO_CALL = {Kind.HELP: Kind.VERB, Kind.NEED_HELP: Kind.UNKNOWN, Kind.CRY: Kind.UNKNOWN} | dict.fromkeys(
    TROUBLES, Kind.EXCUSE
)


def calls_for_help(terms: Sequence[Term]) -> bool:
    return any(
        _is_a_call(clause, place, terms)
        for clause in clauses_of(terms)
        for place, term in enumerate(clause)
        if term.kind in _WHEN_NO_CALL
    )


def without_calls(terms: Sequence[Term]) -> list[Term]:
    """For a text that is no call for help: return its terms with "help" as a verb and "hurt" as an excuse."""
    return [term._replace(kind=_WHEN_NO_CALL.get(term.kind, term.kind)) for term in terms]


def _is_a_call(clause: Sequence[Term], place: int, text: Sequence[Term]) -> bool:
    term = clause[place]
    if term.kind is Kind.CRY:
        return _stands_alone(clause, term, text)
    if term.kind in TROUBLES:
        return _is_happening(clause, place) and not _is_an_excuse(term, text)
    if _says(listed_words("signature", "first_person"), [term]) or _is_a_request(clause[:place]):
        return True  # "Can you help me?"
    if _says(listed_texts("distress", "wishes"), clause[:place]) or _is_acknowledged(clause, place):
        return False
    if any(QUESTION in following.words for following in clause[place + 1 : place + 2]):
        return term.kind is Kind.HELP and skip(clause, 0, COURTESY) == place  # "Help?", but not "Need help?"
    says_yes = any(other.kind in YESES for other in text)
    if term.is_digit:
        return not says_yes  # "Yes 9" is more likely minutes.
    if term.kind is Kind.HELP:
        return not _is_an_offer(clause[:place])
    asks_about_it = last_kind(clause[:place], GLUE) is Kind.QUESTION
    return not (asks_about_it or _is_denied(clause, place) or _is_their_goal(clause, place, says_yes=says_yes))


def _says(words: frozenset[str], terms: Sequence[Term]) -> bool:
    return any(not words.isdisjoint([*term.words, " ".join(term.words)]) for term in terms)


def _stands_alone(clause: Sequence[Term], cry: Term, text: Sequence[Term]) -> bool:
    """Neither "112 called me too" nor the signature "Mob: 555 0112" is a call."""
    if not all(term.words == cry.words or term.kind in COURTESY | {Kind.NOW} or term.is_digit for term in clause):
        return False
    spoken = [term for term in text if term.kind is not Kind.PAUSE]
    place = spoken.index(cry)
    beside = [term for term in spoken[max(place - 1, 0) : place + 2] if term.kind is not Kind.CRY and not term.is_digit]
    return not any(is_digits(term.words[0]) or term.words[0] == "+" for term in beside)


def _is_a_request(before: Sequence[Term]) -> bool:
    return tuple(word for term in before if term.kind not in COURTESY for word in term.words) in listed(
        "distress", "requests"
    )


def _is_an_offer(before: Sequence[Term]) -> bool:
    said = [term for term in before if term.kind not in COURTESY | {Kind.SURE}]
    # The link may end a longer phrase: "want to help".
    return bool(said) and (
        said[-1].kind in _OFFERING or common_phrases().values.get((said[-1].words[-1],)) is Kind.LINK
    )


def _is_acknowledged(clause: Sequence[Term], place: int) -> bool:
    """Whether it is someone else's call: "mayday received", "copy the SOS", "help on the way"."""
    if len(clause[place].words) > 1 or clause[place].is_digit:
        return False
    after = skip(clause, place + 1, {Kind.BE})
    answered = kind_of(clause, after) in (Kind.RECEIPT, Kind.COMING) and not _says(
        listed_words("signature", "first_person"), clause[place:after]
    )
    if answered and skip(clause, after + 1, HARMLESS | TIMES | YESES) == len(clause):
        return True
    return clause[place].kind is Kind.NEED_HELP and last_kind(clause[:place], {Kind.LINK}) is Kind.RECEIPT


def _is_denied(clause: Sequence[Term], place: int) -> bool:
    if kind_of(clause, place + 1) is Kind.TRAILING_NEGATION and place + 2 == len(clause):
        return True
    return last_kind(clause[:place], {Kind.LINK, Kind.STRESS}) in _DENYING


def _is_their_goal(clause: Sequence[Term], place: int, *, says_yes: bool) -> bool:
    """Whether the emergency is where they are heading, as in "going to the mayday"."""
    moving = says_yes or any(earlier.kind is Kind.MODAL for earlier in clause[:place])
    return moving and kind_of(clause, place - 1) in (Kind.LINK, Kind.MODAL, Kind.FROM)


def _is_happening(clause: Sequence[Term], place: int) -> bool:
    """Whether a trouble is the sender's and is now, unlike "is it on fire?", "casualty trapped" or "hurt last week"."""
    before = clause[:place]
    if _says(listed_texts("distress", "past"), clause) or _says(listed_texts("distress", "wishes"), before):
        return False
    if _is_denied(clause, place) and not _says(listed_words("signature", "first_person"), [clause[place]]):
        return False
    subject = [term for term in before if term.kind not in COURTESY | {Kind.LINK}][-1:]
    if _says(listed_words("signature", "first_person"), [*subject, clause[place]]):
        return True
    if (
        _says(listed_texts("distress", "others"), clause)
        or QUESTION in clause[-1].words
        or any(term.kind is Kind.QUESTION for term in before)
    ):
        return False
    is_counted = last_kind(before, ()) is Kind.NUMBER  # "On scene, 2 injured"
    moving = any(term.kind in (Kind.COMING, Kind.MODAL) for term in before)
    is_their_goal = moving and any(term.kind in (Kind.LINK, Kind.MODAL, Kind.FROM, Kind.UNTIL) for term in before)
    return not (is_counted or is_their_goal)


def _is_an_excuse(trouble: Term, text: Sequence[Term]) -> bool:
    if trouble.kind is Kind.PERIL:
        return False
    terms = [term for clause in clauses_of(without_calls(text)) for term in parsed(clause)]
    kinds = {term.kind for term in terms}
    # "On the way home" says where it happened.
    if any(term.kind in NOES and not _says(listed_texts("distress", "home"), [term]) for term in terms):
        return True
    comes_anyway = Kind.CONTRAST in kinds and not kinds.isdisjoint(YESES | {Kind.LIMITED})
    explains = not kinds.isdisjoint(SORRY | {Kind.ABSENT, Kind.LIMITED})
    return comes_anyway or (trouble.kind is Kind.INJURY and explains)
