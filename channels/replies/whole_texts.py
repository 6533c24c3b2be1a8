"""Phrases that are an answer only when they are the whole text: "in", "next time", "no I meant yes"."""

from collections.abc import Sequence

from channels.replies.kinds import COURTESY, ETAS, NOES, Kind
from channels.replies.listings import entries
from channels.replies.meaning import meaning_of
from channels.replies.terms import Term
from channels.replies.vocabulary import spelled_out
from config.languages import from_languages
from policies.exchange.reply import Reading

_SILENT = frozenset({Kind.PAUSE, Kind.SIGNATURE, Kind.SIGN_OFF})


def as_a_whole(terms: Sequence[Term]) -> Reading | None:
    # The thanks is what makes "I'm good thanks" a no, so courtesies are left out only at the second try.
    for ignored in (_SILENT, COURTESY, COURTESY | {Kind.NOW}):
        words = [word for term in terms if term.kind not in ignored | ETAS for word in term.words]
        times = [term for term in terms if term.kind in ETAS]
        kind = _answers().get(tuple(words))
        is_out_now = kind in NOES and Kind.NOW in ignored  # "Out now" may be out of the door.
        if kind and not is_out_now and (not times or kind is Kind.COMING):
            return meaning_of([Term(kind, words), *times])
    return None


@from_languages
def _answers() -> dict[tuple[str, ...], Kind]:
    return {phrase: Kind(kind) for kind, listing in entries("whole") for phrase in spelled_out(listing)}
