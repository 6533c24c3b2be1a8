"""Recognising a refusal that is mistyped by one letter, so that it makes a yes in the same text unclear."""

from itertools import groupby

from channels.replies.kinds import NEGATIONS, NOES, Kind
from channels.replies.vocabulary import common_phrases
from config.languages import from_languages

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
    return {phrase[0] for phrase, kind in common_phrases().values.items() if len(phrase) == 1 and kind in kinds}


@from_languages
def _misspellings() -> tuple[set[str], set[str], set[str]]:
    """Return long refusals less any letter, refusals with one slip, and refusals without their double letters."""
    refusals = _single_words(*NEGATIONS, *NOES)
    with_excuses = refusals | _single_words(Kind.ABSENT, Kind.APOLOGY, Kind.REGRET)
    long_words = [word for word in with_excuses if len(word) >= _SHORTEST_FOR_ANY_KEY]
    swapped = {slip for word in refusals for slip in _with_two_swapped(word)}
    short = {slip for word in refusals if len(word) >= _SHORTEST_FOR_A_LOST_LETTER for slip in _without_a_letter(word)}
    near_long = {near for word in long_words for near in _without_a_letter(word) | {word}}
    return near_long, swapped | short, {_undoubled(word) for word in with_excuses}


def is_mistyped_refusal(word: str) -> bool:
    if len(word) > _LONGEST_WORD:
        return False
    near_long, slips, undoubled = _misspellings()
    near_a_long_word = not near_long.isdisjoint(_without_a_letter(word) | {word})
    return near_a_long_word or word in slips or _undoubled(word) in undoubled
