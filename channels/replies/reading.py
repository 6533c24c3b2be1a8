"""Reading a text reply. A no read as a yes is the worst fault, so whatever is not certain is unclear."""

from collections.abc import Collection, Mapping, Sequence
from datetime import datetime
from itertools import accumulate
from types import MappingProxyType

from msgspec.structs import replace

from channels.replies.keywords import CUSTOMARY_KEYWORDS, Keywords, carrier_keyword
from channels.replies.kinds import Kind
from channels.replies.lines_below import with_lines_below
from channels.replies.meaning import meaning_of
from channels.replies.phrase_index import Phrases
from channels.replies.places import gazetteer, places_of, shown_names
from channels.replies.plan_phrases import Additions, added_phrases, check_vocabulary
from channels.replies.refs import candidates, readings_of, with_codes_split, without_refs
from channels.replies.signature import signature_of
from channels.replies.terms import Lexicon, Term, terms_of
from channels.replies.vocabulary import common_phrases, listed, native_phrases, stand_by_phrases
from channels.replies.whole_texts import as_a_whole
from channels.replies.words import PAUSE, QUOTE, lines_of
from policies.exchange.reply import Reading

__all__ = ["carrier_keyword", "check_vocabulary", "places_of", "read_reply", "refs_in"]

LONGEST_REPLY = 1600  # the most that a carrier passes on as one message
_UNREAD = Term(Kind.ALIEN, ["…"])


def refs_in(text: str) -> list[str]:
    """Return, in order and once each, whatever could be an incident's ref."""
    typed = (ref for line in lines_of(text[:LONGEST_REPLY]) for ref, _ in candidates(line))
    return list(dict.fromkeys(ref for word in typed for ref in readings_of(word)))


def read_reply(
    text: str,
    *,
    sent_at: datetime,
    refs: Collection[str] = (),
    extra: Additions = MappingProxyType({}),
    own: Collection[str] = (),
    places: Mapping[str, str] = MappingProxyType({}),
    language: str | None = None,
    to_stand_by: bool = False,
    keywords: Keywords = CUSTOMARY_KEYWORDS,
) -> Reading:
    """Read a reply, given when it was sent (in the plan's zone), the real refs and the plan's added vocabulary.

    `own` is the sender's name, call sign and organisation, and `places` is from `places_of`.
    The sender's `language` adds the few words that would mean something else from anyone else.
    "Standing by" is a yes only `to_stand_by`, which the caller sets if the text cannot be about an order to go.
    """
    if (keyword := carrier_keyword(text, keywords)) and text.strip().upper() != "YES":
        return Reading(keyword)
    if carrier_keyword(text) == "opt_out":  # this provider blocks nothing, but the sender may still mean "not coming"
        return Reading("unclear", unclear_as="misgiving")
    added = added_phrases(extra)
    vocabulary = (
        added,
        stand_by_phrases() if to_stand_by else None,
        native_phrases(language) if language else None,
        common_phrases(),
    )
    lexicon = Lexicon(
        tuple(filter(None, vocabulary)),
        gazetteer(tuple({**shown_names(extra.get("places", ())), **places}.items())),
        signature_of(tuple(own)),
    )
    lines = _unquoted(lines_of(text[:LONGEST_REPLY]))
    lines = [[*with_codes_split(without_refs(line, refs), added), PAUSE] for line in lines]
    terms = terms_of([word for line in lines for word in line], lexicon, sent_at)
    if len(text) > LONGEST_REPLY:
        return meaning_of([*terms, _UNREAD])
    reading = _by_its_first_line(text, lines, terms) or meaning_of(terms)
    if reading.meaning == "unclear":
        reading = as_a_whole(terms) or reading
    return replace(reading, heading_to=_heading(terms, lexicon.places)) if reading.meaning == "coming" else reading


def _unquoted(lines: list[list[str]]) -> list[list[str]]:
    """Remove quotation marks around the whole text: told to reply "1", some people type the marks too."""
    words = [word for line in lines for word in line if word != PAUSE]
    wrapped = words[:1] == [QUOTE] and QUOTE not in words[1:-1]
    return [[word for word in line if word != QUOTE] for line in lines] if wrapped else lines


def _by_its_first_line(text: str, lines: Sequence[Sequence[str]], terms: Sequence[Term]) -> Reading | None:
    first = next((number for number, line in enumerate(lines) if set(line) != {PAUSE}), len(lines))
    written = "\n".join(text.splitlines()[first + 1 :]).strip()
    if not written:
        return None
    words_in_it = sum(map(len, lines[: first + 1]))
    count = sum(end <= words_in_it for end in accumulate(len(term.words) for term in terms))
    return with_lines_below(terms[:count], terms[count:], written)


def _heading(terms: Sequence[Term], places: Phrases[str]) -> str:
    """Return the first place that is a goal: "leaving base" and the signature "Station 4" name none."""
    said: tuple[str, ...] = ()
    for before, term, after in zip([_UNREAD, *terms], terms, [*terms[1:], _UNREAD], strict=False):
        named_otherwise = {before.kind, after.kind} & {Kind.UNKNOWN, Kind.NUMBER, Kind.FROM}
        may_name_one = term.kind in (Kind.PLACE, Kind.ARRIVED, Kind.COMING) and not named_otherwise
        for start, word in enumerate(term.words):
            is_a_goal = may_name_one and listed("elsewhere", "origins").isdisjoint({said[-1:], said})
            if is_a_goal and (shown := places.at([*term.words, PAUSE], start)[0]):
                return shown
            said = (*said[-1:], word)
    return ""
