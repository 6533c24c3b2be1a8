"""The phrases of every language. All apply to everyone, except the few that only a language's own speakers mean."""

from collections.abc import Iterator, Sequence

from channels.replies.kinds import Kind
from channels.replies.listings import entries, expanded
from channels.replies.phrase_index import Phrase, Phrases
from channels.replies.words import words_of
from config.languages import from_languages

Vocabulary = Sequence[Phrases[Kind]]  # the longest phrase in any of them wins, and of equals the first


def spelled_out(listing: str) -> Iterator[Phrase]:
    """Yield every phrase in a listing, also as typed on an English keyboard."""
    for text in expanded(listing):
        for spelling in {text, text.translate(_typed_as())}:
            yield tuple(words_of(spelling))


@from_languages
def listed(section: str, key: str) -> frozenset[Phrase]:
    return frozenset(phrase for name, listing in entries(section) if name == key for phrase in spelled_out(listing))


@from_languages
def listed_words(section: str, key: str) -> frozenset[str]:
    """Return each word of each phrase."""
    return frozenset(word for phrase in listed(section, key) for word in phrase)


@from_languages
def listed_texts(section: str, key: str) -> frozenset[str]:
    return frozenset(map(" ".join, listed(section, key)))


@from_languages
def time_words(key: str) -> Phrases[bool]:
    return Phrases(dict.fromkeys(listed("time", key), True))


@from_languages
def amounts(section: str) -> Phrases[int]:
    return Phrases({phrase: int(amount) for amount, listing in entries(section) for phrase in spelled_out(listing)})


def kind_at(vocabulary: Vocabulary, words: Sequence[str], start: int) -> tuple[Kind | None, int]:
    return max((phrases.at(words, start) for phrases in vocabulary), key=lambda found: found[1])


@from_languages
def common_phrases() -> Phrases[Kind]:
    """Return the phrases that are read from every sender."""
    return Phrases({phrase: kind for kind in Kind for phrase in _of_kind(kind)})


@from_languages
def stand_by_phrases() -> Phrases[Kind]:
    """Return the phrases that are a yes from someone who is asked to stand by."""
    places = ((), *listed("stand_by", "where"))
    return Phrases({(*words, *where): Kind.FREE for words in listed("stand_by", "words") for where in places})


@from_languages
def native_phrases(language: str) -> Phrases[Kind]:
    """Return the phrases that are read only from a language's own speakers."""
    native = entries("native", language)
    return Phrases({phrase: Kind(kind) for kind, listing in native for phrase in spelled_out(listing)})


def _of_kind(kind: Kind) -> Iterator[Phrase]:
    yield from listed("phrases", kind)
    if kind is Kind.LIMITED:  # from someone who is asked to go, "standing by" is at most "only if needed"
        yield from listed("stand_by", "words")


@from_languages
def _typed_as() -> dict[int, str]:
    return {ord(letter): typed for typed, letters in entries("typed_as") for letter in expanded(letters)}
