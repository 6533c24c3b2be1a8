"""Recognising a refusal that is mistyped by one letter, so that it makes a yes in the same text unclear."""

from itertools import groupby

from channels.replies.kinds import NEGATIONS, NOES, Kind
from channels.replies.vocabulary import BUILT_IN

# Shorter words are one slip from too many names: "non" and "Jon", "niks" and "Nils".
_SHORTEST_FOR_A_LOST_LETTER = 4
_SHORTEST_FOR_ANY_KEY = 7
_LONGEST_WORD = 30


def _without_a_letter(word: str) -> set[str]:
    return {word[:place] + word[place + 1 :] for place in range(len(word))}


def _with_two_swapped(word: str) -> set[str]:
    return {word[:place] + word[place + 1] + word[place] + word[place + 2 :] for place in range(len(word) - 1)}


def _undoubled(word: str) -> str:
    return "".join(letter for letter, _ in groupby(word))


def _single_words(*kinds: Kind) -> set[str]:
    return {phrase[0] for phrase, kind in BUILT_IN.values.items() if len(phrase) == 1 and kind in kinds}


_REFUSALS = _single_words(*NEGATIONS, *NOES)
_REFUSALS_AND_EXCUSES = _REFUSALS | _single_words(Kind.ABSENT, Kind.APOLOGY, Kind.REGRET)
_UNDOUBLED = {_undoubled(word) for word in _REFUSALS_AND_EXCUSES}
_SLIPS = {slip for word in _REFUSALS for slip in _with_two_swapped(word)} | {
    slip for word in _REFUSALS if len(word) >= _SHORTEST_FOR_A_LOST_LETTER for slip in _without_a_letter(word)
}
_NEAR_LONG_WORDS = {
    near
    for word in _REFUSALS_AND_EXCUSES
    if len(word) >= _SHORTEST_FOR_ANY_KEY
    for near in _without_a_letter(word) | {word}
}


def is_mistyped_refusal(word: str) -> bool:
    if len(word) > _LONGEST_WORD:
        return False
    near_a_long_word = not _NEAR_LONG_WORDS.isdisjoint(_without_a_letter(word) | {word})
    return near_a_long_word or word in _SLIPS or _undoubled(word) in _UNDOUBLED
