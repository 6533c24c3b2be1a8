"""Finding the ref that says which incident a reply is about."""

import re
from collections.abc import Collection, Iterator, Sequence

from channels.replies.phrase_index import Phrases
from channels.replies.vocabulary import listed_words
from channels.replies.words import DASH, PAUSE

# I and O look like digits; E, H, M and T begin road numbers and units of time.
_REF = re.compile(r"(?![ioehmt])[a-z][0-9]{2,}")
_ANSWER_DIGITS = "123579"


def looks_like_a_ref(word: str) -> bool:
    return bool(_REF.fullmatch(word))


def candidates(words: Sequence[str]) -> Iterator[tuple[str, slice]]:
    """Yield whatever could be a ref, and the words that it spans. "Unit B12" is none."""
    start = 1 if words and words[0] == "#" else 0
    end = start + (3 if DASH in words[start + 1 : start + 2] else 2)
    spaced = "".join(words[start:end]).replace(DASH, "")
    if len(words) >= end and len(words[start]) == 1 and looks_like_a_ref(spaced):
        yield spaced.upper(), slice(start, end)
    for place, word in enumerate(words):
        if looks_like_a_ref(word) and (place == 0 or words[place - 1] not in listed_words("signature", "labels")):
            yield word.upper(), slice(place, place + 1)


def readings_of(ref: str) -> list[str]:
    """Return the ref, and the shorter one that it may be with an answer's digit joined to it: "J971"."""
    return [ref, ref[:-1]] if ref[-1] in _ANSWER_DIGITS and looks_like_a_ref(ref[:-1].lower()) else [ref]


def without_refs(words: Sequence[str], refs: Collection[str]) -> list[str]:
    """Put pauses in place of the real refs, and keep an answer's digit that was joined to one."""
    real = {ref.upper() for ref in refs}
    rest = list(words)
    for typed, span in sorted(candidates(words), key=lambda found: -found[1].start):
        if ref := next((ref for ref in readings_of(typed) if ref in real), None):
            rest[span] = [PAUSE, *typed.removeprefix(ref)]
    return rest


def with_codes_split(words: Sequence[str], added: Phrases[object]) -> list[str]:
    """Split the letter from the number in "SAR A60", where the letter ends one of the plan's phrases."""
    split: list[str] = []
    for word in words:
        before = (*split, word[:1]) if word[1:].isdigit() and word[0].isalpha() else ()
        is_code = any(before[-len(phrase) :] == phrase for phrase in added.values) if before else False
        split += [word[0], word[1:]] if is_code else [word]
    return split
