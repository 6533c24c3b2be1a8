"""The words with which someone signs: their own name, call sign and organisation."""

from functools import lru_cache
from typing import NamedTuple

from channels.replies.phrase_index import Phrases
from channels.replies.words import DASH, PAUSE, is_digits, words_of
from config.languages.in_use import forget_with_languages


class Signature(NamedTuple):
    wholes: Phrases[bool]  # names of several words, which are a signature whatever else those words mean
    parts: frozenset[str]  # single words and initials, which give way to any other meaning


@lru_cache(maxsize=1024)
def signature_of(own: tuple[str, ...]) -> Signature:
    wholes: set[tuple[str, ...]] = set()
    parts: set[str] = set()
    for text in own:
        typed = words_of(text)
        words = [word for word in typed if word not in (PAUSE, DASH)]
        if len(words) == 1:
            parts.add(words[0])
        elif any(map(str.isalpha, words)):
            wholes |= {tuple(typed), tuple(words), (*words[:-1], DASH, words[-1])}
            # Half of "Boat 1" is no signature, or "Boat 2" would be a signed no.
            parts |= {"".join(words)} if any(map(is_digits, words)) else {*words, *_initials(words)}
    return Signature(Phrases(dict.fromkeys(wholes, True)), frozenset(parts))


forget_with_languages(signature_of.cache_clear)


def _initials(words: list[str]) -> set[str]:
    letters = [word[0] for word in words]
    return {*letters, "".join(letters), letters[0] + letters[-1]}
