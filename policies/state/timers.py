"""An incident's timers. `review/incident_review.py` says what each kind does when it fires."""

import heapq
from collections.abc import Iterator
from typing import Literal

from msgspec import Struct

TimerKind = Literal[
    "step",
    "skipped_step",
    "relay",
    "report",
    "overdue",
    "doubt",
    "shift",
    "handover",
    "warning",
    "bell",
    "check",
    "check_again",
    "check_missed",
    "patch",
    "gateway",
    "test_ends",
    "clear_topics",
    "retry",
    "last_word",
    "alarm_expires",
]


class Timer(Struct):
    number: int
    kind: TimerKind
    subject: str
    due_at: float | None  # None once fired or cancelled; the row stays so that other nodes learn of it


class Timers:
    """At most one timer for each kind and subject."""

    def __init__(self) -> None:
        self.unsaved: dict[int, Timer] = {}
        self._named: dict[tuple[TimerKind, str], Timer] = {}
        self._heap: list[tuple[float, int, TimerKind, str]] = []

    def __iter__(self) -> Iterator[Timer]:
        return iter(self._named.values())

    def restore(self, timer: Timer) -> None:
        self._named[timer.kind, timer.subject] = timer
        if timer.due_at is not None:
            heapq.heappush(self._heap, (timer.due_at, timer.number, timer.kind, timer.subject))

    def set(self, kind: TimerKind, subject: str, due_at: float | None) -> None:
        old = self._named.get((kind, subject))
        if due_at != (old.due_at if old else None):
            timer = Timer(old.number if old else len(self._named), kind, subject, due_at)
            self.unsaved[timer.number] = timer
            self.restore(timer)

    def cancel(self, kind: TimerKind, subject: str) -> None:
        self.set(kind, subject, None)

    def cancel_all(self) -> None:
        for kind, subject in self._named:
            self.cancel(kind, subject)

    def due_at(self, kind: TimerKind, subject: str) -> float | None:
        timer = self._named.get((kind, subject))
        return timer.due_at if timer else None

    def first(self) -> Timer | None:
        while self._heap:
            due_at, _, kind, subject = self._heap[0]
            if (timer := self._named[kind, subject]).due_at == due_at:
                return timer
            heapq.heappop(self._heap)
        return None
