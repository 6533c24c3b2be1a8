"""Turning what radios send into what people said: repeats are dropped, and long texts are joined."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

from adapters.tetra.pdus import Part, Status, Text

REPEATS_WITH_REFERENCE, REPEATS_WITHOUT = 120, 5  # seconds within which the same again is the radio's doing
WAIT_FOR_PART, KEEP_PARTS = 15, 120  # seconds
# These come first, so that what is left of a text is never read as a plain yes.
INCOMPLETE, UNREADABLE, GAP = "[incomplete] ", "[unreadable]", " [...] "


class Arrival(NamedTuple):
    sender: str
    to: str
    heard_at: float  # in elapsed time
    said: str | Status | None  # None if it has been said before, and only the replies are owed
    replies: tuple[bytes, ...] = ()


@dataclass
class _LongText:
    total: int
    began_at: float
    heard_at: float = 0
    parts: dict[int, str] = field(default_factory=dict)
    replies: tuple[bytes, ...] = ()
    has_news: bool = False

    def words(self) -> str:
        joined = "".join(self.parts.get(number, GAP) for number in range(1, self.total + 1))
        return joined if len(self.parts) == self.total else INCOMPLETE + joined


class Arrivals:
    def __init__(self) -> None:
        self._recent: dict[tuple[str, str, int | None], tuple[Text | Status, float]] = {}
        self._long: dict[tuple[str, str, int], _LongText] = {}

    @property
    def due_at(self) -> float:
        """When `overdue` next has something."""
        return min((one.heard_at + WAIT_FOR_PART for one in self._long.values() if one.has_news), default=math.inf)

    def take(self, sender: str, to: str, pdu: Text | Status, now: float) -> list[Arrival]:
        is_repeat = self._is_repeat(sender, to, pdu, now)
        if isinstance(pdu, Status):
            return [] if is_repeat else [Arrival(sender, to, now, pdu)]
        if is_repeat:
            waiting = self._long.get((sender, to, pdu.part.of_text)) if pdu.part else None
            return [] if waiting and waiting.has_news else [Arrival(sender, to, now, None, pdu.replies)]
        if pdu.part:
            return self._take_part((sender, to, pdu.part.of_text), pdu, pdu.part, now)
        return [Arrival(sender, to, now, UNREADABLE if pdu.words is None else pdu.words, pdu.replies)]

    def overdue(self, now: float) -> list[Arrival]:
        """Returns the long texts that lack a part. If it still comes, the text arrives again, whole."""
        late = [key for key, one in self._long.items() if one.has_news and now >= one.heard_at + WAIT_FOR_PART]
        return [self._as_it_is(key) for key in late]

    def _is_repeat(self, sender: str, to: str, pdu: Text | Status, now: float) -> bool:
        self._recent = {key: seen for key, seen in self._recent.items() if now < seen[1]}
        reference = pdu.reference if isinstance(pdu, Text) else None
        if (seen := self._recent.get((sender, to, reference))) and seen[0] == pdu:
            return True
        self._recent.pop((sender, to, None), None)  # a status after something else is meant again
        self._recent[sender, to, reference] = (
            pdu,
            now + (REPEATS_WITHOUT if reference is None else REPEATS_WITH_REFERENCE),
        )
        return False

    def asked(self, address: str) -> None:
        """A status after a text of ours answers it, however soon after the same status."""
        self._recent = {key: seen for key, seen in self._recent.items() if (key[0], key[2]) != (address, None)}

    def _take_part(self, key: tuple[str, str, int], pdu: Text, part: Part, now: float) -> list[Arrival]:
        self._long = {at: one for at, one in self._long.items() if one.has_news or now < one.heard_at + KEEP_PARTS}
        found, words = [], pdu.words or ""
        text = self._long.get(key)
        if text and (text.total != part.total or text.parts.get(part.number, words) != words):  # a new text
            found, text = [self._as_it_is(key)] if text.has_news else [], None
        text = self._long[key] = text or _LongText(part.total, now)
        text.parts[part.number], text.heard_at, text.has_news = words, now, True
        text.replies += pdu.replies
        if len(text.parts) == text.total:
            found.append(self._as_it_is(key))
            del self._long[key]
        return found

    def _as_it_is(self, key: tuple[str, str, int]) -> Arrival:
        text = self._long[key]
        replies, text.replies, text.has_news = text.replies, (), False
        return Arrival(key[0], key[1], text.began_at, text.words(), replies)
