"""Reading an SMS reply. A no read as a yes is the worst fault, so whatever is not certain is unclear."""

from collections.abc import Collection, Mapping
from datetime import datetime
from types import MappingProxyType

from channels.replies.additions import Additions, check_vocabulary, vocabulary_with
from channels.replies.keywords import carrier_keyword
from channels.replies.meaning import UNCLEAR, Meaning, Reading, meaning_of
from channels.replies.places import places_of
from channels.replies.refs import candidates, without_refs
from channels.replies.signature import own_words
from channels.replies.terms import terms_of
from channels.replies.vocabulary import BUILT_IN
from channels.replies.words import PAUSE, QUOTE

__all__ = ["Meaning", "Reading", "carrier_keyword", "check_vocabulary", "places_of", "read_reply", "refs_in"]

LONGEST_REPLY = 1600  # Twilio's limit for one message
_NO_ADDITIONS: Additions = MappingProxyType({})


def refs_in(text: str) -> list[str]:
    """Return, in order and once each, whatever outside the signature could be an incident's ref."""
    words = [token.word for token in own_words(text[:LONGEST_REPLY], BUILT_IN)]
    return list(dict.fromkeys(ref for ref, _ in candidates(words)))


def read_reply(
    text: str,
    *,
    sent_at: datetime,
    refs: Collection[str] = (),
    extra: Additions = _NO_ADDITIONS,
    own: Collection[str] = (),
    places: Mapping[str, str] = MappingProxyType({}),
) -> Reading:
    """Read a reply, given when it was sent (in the plan's zone), the real refs and the plan's added vocabulary."""
    if len(text) > LONGEST_REPLY:
        return UNCLEAR
    if (keyword := carrier_keyword(text)) and text.strip().upper() != "YES":
        return Reading(keyword)
    vocabulary = vocabulary_with(extra)
    words = without_refs([token.word for token in own_words(text, vocabulary)], refs)
    if words is None:
        return UNCLEAR
    if words.count(QUOTE) == 2 and words[0] == words[-2] == QUOTE:
        words = [*words[1:-2], PAUSE]  # Told to reply "1", some include the marks.
    if QUOTE not in words:
        return meaning_of(list(terms_of(words, vocabulary, sent_at)))
    # A reaction quotes our own message, in whatever language the phone speaks; an auto-reply may quote a word too.
    opening = meaning_of(list(terms_of(words[: words.index(QUOTE)], vocabulary, sent_at)))
    return opening if opening.meaning == "automatic" else UNCLEAR
