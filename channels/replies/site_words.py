"""The check on the reply words that a site's language folders add. A no must never become a yes."""

import re
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from math import prod

from msgspec.structs import replace

from channels.replies.keywords import carrier_keyword
from channels.replies.kinds import COURTESY, MISGIVINGS, NEGATIONS, NOES, TROUBLES, YESES, Kind
from channels.replies.listings import expanded
from channels.replies.phrase_index import Phrase
from channels.replies.reading import read_reply
from channels.replies.vocabulary import common_phrases, listed_words, spelled_out
from channels.replies.words import PAUSE, is_digits, words_of
from config.languages.checks import unknown_key
from config.languages.folder import BadLanguageFile, LanguageFolder, Listing
from config.languages.in_use import BUILT_IN_FOLDERS, FALLBACK

_BY_KIND = ("phrases", "native", "whole")
_BY_NUMBER = ("numbers", "durations")
_BY_ANY_KEY = ("spellings", "places", "typed_as")
_LISTABLE = [kind.value for kind in list(Kind)[: list(Kind).index(Kind.DURATION)]]
_AGREEING = YESES | {Kind.FREE, Kind.SURE, Kind.ASSENT, Kind.AGREED, Kind.ALL_WELL, Kind.PLEDGE, Kind.ARRIVING}
_CALLS = TROUBLES | {Kind.HELP, Kind.NEED_HELP, Kind.CRY}
_REFUSING = NOES | NEGATIONS | _CALLS | {Kind.ABSENT, Kind.LIMITED}
_CAUTIOUS = MISGIVINGS | _CALLS
_ANY_MOMENT = datetime(2000, 1, 1, tzinfo=UTC)
_MOST_TEXTS = 5000  # under one key


def check_reply_words(folders: Sequence[LanguageFolder]) -> None:
    """Compare the folders' words with each other and with the languages in use, which they are not yet among."""
    listings = [_without_built_in(listing) for folder in folders for listing in folder.replies]
    for listing in listings:
        if fault := _form_fault(listing):
            raise BadLanguageFile(listing.file, f"{listing.section}.{listing.key}".rstrip(".") + f": {fault}")
    refusals = {
        _bare(phrase): listing
        for listing in listings
        if listing.section == "phrases" and _kind_of(listing) in _REFUSING
        for phrase in spelled_out(listing.words)
    }
    for listing in listings:
        if fault := next(_contradictions(listing, refusals), None):
            raise BadLanguageFile(listing.file, f"{listing.section}.{listing.key}: {fault}")


def _without_built_in(listing: Listing) -> Listing:
    """Leave out what a copy of a built-in folder repeats, since it already applies to everyone."""
    built_in = {
        pattern.strip()
        for folder in BUILT_IN_FOLDERS
        for one in folder.replies
        if (one.section, one.key) == (listing.section, listing.key)
        and (one.section != "native" or folder.code == FALLBACK)
        for pattern in one.words.split(",")
    }
    return replace(listing, words=",".join(one for one in listing.words.split(",") if one.strip() not in built_in))


def _form_fault(listing: Listing) -> str | None:
    section, key = listing.section, listing.key
    if not key and section in _LISTABLE:
        return "belongs under a heading. Put the line [phrases] above it"
    known = {(one.section, one.key) for folder in BUILT_IN_FOLDERS for one in folder.replies}
    if section not in (sections := {name for name, _ in known}):
        return unknown_key(section, sections)
    keys = _LISTABLE if section in _BY_KIND else [one for name, one in known if name == section]
    if section in _BY_NUMBER and not (is_digits(key) and len(key) <= 3):
        return "the key must be a whole number below 1000"
    if section not in (*_BY_NUMBER, *_BY_ANY_KEY) and key not in keys:
        return unknown_key(key, keys)
    patterns = listing.words.split(",")
    if bad := next((one for one in patterns if re.search(r"[{}|]|\n", re.sub(r"\{[^{}]*\}", "", one.strip()))), None):
        return f"{bad.strip()!r} is not one phrase. Put a comma after each, and write alternatives as {{a|b}}"
    if sum(prod(part.count("|") + 1 for part in re.split("[{}]", one)) for one in patterns) > _MOST_TEXTS:
        return f"over the limit of {_MOST_TEXTS:,} phrases"
    if section == "typed_as" and not all(len(one) == 1 and not one.isascii() for one in expanded(listing.words)):
        return "must list single letters that an English keyboard lacks"
    if not key.strip() or not all(map(_bare, spelled_out(listing.words))):
        return "each key and phrase must hold a word"
    return None


def _kind_of(listing: Listing) -> Kind | None:
    """Words for a time, a place or a signature count as filler, since they too leave a yes standing."""
    if listing.section in _BY_KIND:
        return Kind(listing.key)
    if (listing.section, listing.key) == ("stand_by", "words"):
        return Kind.FREE
    return None if listing.section in ("reserved", "distress", "typed_as", "accents") else Kind.FILLER


def _contradictions(listing: Listing, refusals: dict[Phrase, Listing]) -> Iterator[str]:
    kind = _kind_of(listing)
    for text in expanded(listing.words) if kind else ():
        phrase = _bare(tuple(words_of(text)))
        if listing.section == "spellings":
            phrase = phrase[:1]
            usual = common_phrases().values.get(tuple(words_of(listing.key)))
            if (present := common_phrases().values.get(phrase)) and present is not usual:
                yield f"{text!r} is already a word of the kind {present}"
            if usual in _CAUTIOUS or tuple(words_of(listing.key)) in refusals:
                continue
        if objection := _objection(phrase, kind, refusals):
            yield f"{text!r} cannot be listed here: {objection}"


def _objection(phrase: Phrase, kind: Kind | None, refusals: dict[Phrase, Listing]) -> str | None:
    text, present = " ".join(phrase), common_phrases().values.get(phrase)
    meaning = read_reply(text, sent_at=_ANY_MOMENT).meaning
    if present is kind:
        return None
    if len(phrase) == 1 and is_digits(text) and len(text) == 1:
        return "a digit means the same in every language"
    if kind in _CAUTIOUS:
        is_a_yes = kind in _REFUSING and present in _AGREEING and meaning in ("coming", "assent", "arrived")
        return f"it already means {meaning}" if is_a_yes else None
    if kind not in _AGREEING | COURTESY and len(phrase) > 1 and meaning != "declined":
        return None
    if phrase in refusals:
        return f"{refusals[phrase].file} lists it as {refusals[phrase].key}"
    if meaning in ("declined", "need_help") or (meaning == "limited" and kind is not Kind.FREE):
        return f"it already means {meaning}"
    if kind in _AGREEING:
        if carrier_keyword(text) == "opt_out":
            return "carriers take that word to stop all SMS"
        if present in _CAUTIOUS - {Kind.LIMITED}:
            return f"it is already a word of the kind {present}"
        negations = {one[0] for one, where in refusals.items() if len(one) == 1 and where.key in NOES | NEGATIONS}
        if warning := next((word for word in phrase if word in listed_words("reserved", "warnings") | negations), None):
            return f"{warning!r} says something else"
    return None


def _bare(phrase: Phrase) -> Phrase:
    return tuple(word for word in phrase if word != PAUSE)
