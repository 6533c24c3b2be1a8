"""A table of phrases, searched for the longest one at a place in a text."""

from collections.abc import Mapping, Sequence
from typing import Generic, TypeVar

from channels.replies.words import PAUSE

Value_co = TypeVar("Value_co", covariant=True)
Phrase = tuple[str, ...]


class Phrases(Generic[Value_co]):
    def __init__(self, values: Mapping[Phrase, Value_co]) -> None:
        self.values = values
        self._beginnings = {phrase[:length] for phrase in values for length in range(1, len(phrase) + 1)}

    def at(self, words: Sequence[str], start: int) -> tuple[Value_co | None, int]:
        """Return the value of the longest phrase at `start` and where it ends, or (None, start)."""
        value, end = None, start
        phrase: Phrase = ()
        for place in range(start, len(words)):
            phrase += (words[place],)
            if phrase not in self._beginnings:
                break
            if phrase in self.values:
                # A phrase may demand a pause after it, but the pause still ends the clause.
                value, end = self.values[phrase], place if words[place] == PAUSE else place + 1
        return value, end
