"""The cues that wait: which are dropped, which go together, and which is played next."""

import asyncio
from collections import deque
from collections.abc import Callable

import structlog

from console.bell.cues import Cue
from console.bell.memory import Memory
from console.bell.timekeeping import Timekeeper

log = structlog.get_logger(__name__)

MOST_WAITING = 200


class Playlist:
    """A cue is acknowledged only once it is played or dropped, so the broker hands it over again after a crash."""

    def __init__(self, memory: Memory, timekeeper: Timekeeper) -> None:
        self._memory = memory
        self._timekeeper = timekeeper
        self._waiting: list[Cue] = []  # with those being played
        self._receipts: deque[tuple[str | None, Callable[[], None]]] = deque()
        self.changed = asyncio.Event()

    def add(self, cue: Cue, may_have_waited: bool, acknowledge: Callable[[], None]) -> None:
        self._receipts.append((cue.id, acknowledge))
        if cue.id in self._memory or self._is_waiting(cue.id):
            log.info("Dropped a repeat", id=cue.id)
        else:
            self._timekeeper.hear(cue, may_have_waited)
            self._waiting.append(cue)
            self._drop_expired()
            if cue in self._waiting:
                self.finish([one for one in self._waiting if cue.makes_void(one)], "Dropped: overtaken")
            self.finish(self._in_order()[MOST_WAITING:], "Dropped: too many are waiting")
            self.changed.set()
        self._acknowledge()

    def pass_over(self, acknowledge: Callable[[], None]) -> None:
        self._receipts.append((None, acknowledge))
        self._acknowledge()

    def next(self) -> list[Cue]:
        """The cues of the next announcement. They stay in the list until they are finished."""
        self._drop_expired()
        cues: list[Cue] = []
        passed_over: set[tuple[str, str]] = set()  # a role must hear its own alerts in order
        for cue in self._in_order():
            if (cue.incident, cue.role) not in passed_over and all(map(cue.goes_with, cues)):
                cues.append(cue)
            else:
                passed_over.add((cue.incident, cue.role))
        return cues

    def interrupts(self, playing: list[Cue]) -> bool:
        """Whether something more urgent waits, or what is being said no longer holds."""
        if any(cue.rank < playing[0].rank for cue in self._waiting):
            return True
        return any(cue not in self._waiting and not self._timekeeper.has_expired(cue) for cue in playing)

    def finish(self, cues: list[Cue], outcome: str) -> None:
        if finished := [cue for cue in cues if cue in self._waiting]:
            for cue in finished:
                self._waiting.remove(cue)
                self._memory.add(cue.id)
                log.info(outcome, id=cue.id, kind=cue.kind, drill=cue.drill)
            self._memory.save()
            self._acknowledge()

    def _in_order(self) -> list[Cue]:
        return sorted(self._waiting, key=lambda cue: cue.rank)

    def _drop_expired(self) -> None:
        self.finish(list(filter(self._timekeeper.has_expired, self._waiting)), "Dropped: expired")

    def _is_waiting(self, cue_id: str | None) -> bool:
        return any(cue.id == cue_id for cue in self._waiting)

    def _acknowledge(self) -> None:
        """In the order of arrival, as MQTT requires."""
        while self._receipts and not self._is_waiting(self._receipts[0][0]):
            self._receipts.popleft()[1]()
