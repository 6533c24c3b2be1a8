"""A digit answer with more lines below it, which may be a signature or a remark in any words."""

from collections.abc import Sequence

from msgspec.structs import replace

from channels.replies.kinds import MISGIVINGS, NEGATIONS, Kind
from channels.replies.meaning import MISGIVING, meaning_of, parsed_clauses
from channels.replies.terms import Term, clauses_of
from channels.replies.words import PAUSE
from policies.exchange.reply import Reading

_LONG_WAIT = 90  # minutes
_BY_DIGIT = ("coming", "declined", "limited", "all_well", "acknowledge")
_VOIDING = MISGIVINGS - {Kind.TOPIC, Kind.FAR_TIME}  # a signature may name a hospital, and a number look like a time
_VOIDING_A_NO = frozenset({Kind.CANCEL, Kind.COMING, Kind.YES})
_END = Term(Kind.PAUSE, [PAUSE])


def with_lines_below(first: Sequence[Term], below: Sequence[Term], written: str) -> Reading | None:
    """Read the text, if its first line is a digit answer."""
    reading = meaning_of(first)
    if reading.meaning not in _BY_DIGIT or not any(term.is_digit for term in first):
        return None
    whole = meaning_of([*first, *below])
    if whole.meaning in ("need_help", "automatic"):
        return whole
    if whole.meaning != "unclear":
        return replace(whole, remainder=written)
    terms = [term for clause in parsed_clauses(below) for term in clause]
    if reading.meaning in ("declined", "limited"):
        voiding = _VOIDING_A_NO if reading.meaning == "declined" else NEGATIONS | {Kind.CANCEL, Kind.WITHDRAWN}
        void = any(term.kind in voiding for term in terms)
        return MISGIVING if void else replace(reading, qualified=True, remainder=written)
    if any(term.kind in _VOIDING or _is_long_wait(term) for term in terms):
        return MISGIVING
    for clause in clauses_of(below):
        if [term.kind for term in clause] in ([Kind.ALIEN], [Kind.VAGUE_TIME]):
            return whole  # A wrong ref or a doubtful time is no remark.
        if reading.eta_minutes is None and (timed := meaning_of([*first, *clause, _END])).meaning == reading.meaning:
            reading = timed
    return replace(reading, remainder=written)


def _is_long_wait(term: Term) -> bool:
    is_length = term.kind is Kind.DURATION or (term.kind is Kind.FAR_TIME and term.words[-1].isalpha())
    return is_length and (term.minutes or 0) > _LONG_WAIT
