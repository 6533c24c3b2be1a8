"""The phrases of every language. All apply to everyone, except the few that only a language's own speakers mean."""

from collections.abc import Iterator, Sequence

from channels.replies.kinds import Kind
from channels.replies.listings import LANGUAGES, entries, expanded
from channels.replies.phrase_index import Phrase, Phrases
from channels.replies.words import words_of

Vocabulary = Sequence[Phrases[Kind]]  # the longest phrase in any of them wins, and of equals the first

_DOUBLED_VOWELS = str.maketrans({"å": "aa", "ä": "ae", "ö": "oe", "ø": "oe"})


def spelled_out(listing: str) -> Iterator[Phrase]:
    """Yield every phrase in a listing, also as typed without Nordic letters."""
    for text in expanded(listing):
        for spelling in {text, text.translate(_DOUBLED_VOWELS)}:
            yield tuple(words_of(spelling))


def listed(section: str, key: str) -> Iterator[Phrase]:
    for language in LANGUAGES.values():
        yield from spelled_out(language.get(section, {}).get(key, ""))


def time_words(key: str) -> Phrases[bool]:
    return Phrases(dict.fromkeys(listed("time", key), True))


def amounts(section: str) -> Phrases[int]:
    return Phrases({phrase: int(amount) for amount, listing in entries(section) for phrase in spelled_out(listing)})


def kind_at(vocabulary: Vocabulary, words: Sequence[str], start: int) -> tuple[Kind | None, int]:
    return max((phrases.at(words, start) for phrases in vocabulary), key=lambda found: found[1])


def _built_in(kind: Kind) -> Iterator[Phrase]:
    yield from listed("phrases", kind)
    if kind is Kind.LIMITED:  # from someone who is asked to go, "standing by" is at most "only if needed"
        yield from listed("stand_by", "words")


BUILT_IN = Phrases({phrase: kind for kind in Kind for phrase in _built_in(kind)})
TO_A_STAND_BY = Phrases(
    {
        (*words, *where): Kind.FREE
        for words in listed("stand_by", "words")
        for where in ((), *listed("stand_by", "where"))
    }
)
NATIVE = {
    code: Phrases({phrase: Kind(kind) for kind, listing in file["native"].items() for phrase in spelled_out(listing)})
    for code, file in LANGUAGES.items()
    if "native" in file
}
