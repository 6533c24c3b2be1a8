"""The messages of an incident, and which one leaves next."""

import heapq
import math
from collections import Counter, defaultdict

from policies.state.message import PENDING, Channel, Message, MessageKind

# Lowest first. What is left out is news that people act on, and has urgency 1.
_URGENCY: dict[MessageKind, int] = {
    "hang_up": 0,
    "help": 0,
    "reminder": 2,
    "status_call": 2,
    "meeting": 2,
    "meeting_off": 2,
    "hint": 2,
    "which": 2,
    "state": 2,
}


def urgency(message: Message) -> int:
    return _URGENCY.get(message.kind, 1)


class Outbox:
    """Call `save` after changing a message: it keeps the queues right and marks the record for storing."""

    def __init__(self) -> None:
        self.messages: list[Message] = []
        self.unsaved: dict[int, Message] = {}
        self.sending: dict[int, Message] = {}
        self.unreceipted: dict[int, Message] = {}
        self.holding: Counter[str] = Counter()  # pending messages for each ladder step
        self.turns: Counter[Channel] = Counter()  # when this incident last went ahead of others
        self.addressed: set[int] = set()  # responders who have, or had, any message
        self._holds: dict[int, tuple[str, ...]] = {}
        self._lines: dict[str, list[int]] = {}
        self._in_flight: dict[str, int] = {}
        self._behind: dict[str, list[int]] = {}
        # Entries are not removed when a message changes; stale ones are dropped when they reach the top.
        self._ready: defaultdict[Channel, list[tuple[int, int, int]]] = defaultdict(list)
        self._later: defaultdict[Channel, list[tuple[float, int]]] = defaultdict(list)

    def __getitem__(self, number: int) -> Message:
        return self.messages[number]

    def __len__(self) -> int:
        return len(self.messages)

    def on_line(self, line: str) -> list[Message]:
        numbers = self._lines.get(line)
        return [self.messages[number] for number in numbers] if numbers else []

    def last_on_line(self, line: str) -> Message | None:
        numbers = self._lines.get(line)
        return self.messages[numbers[-1]] if numbers else None

    def next_up(self, channel: Channel, now: float) -> Message | None:
        """The most urgent message that may leave now. It stays first until its state changes."""
        later, ready = self._later[channel], self._ready[channel]
        while later and later[0][0] <= now:
            self._make_ready(self.messages[heapq.heappop(later)[1]])
        while ready:
            message = self.messages[ready[0][2]]
            if message.state == "queued" and message.due_at <= now:
                if not self._in_flight or message.line not in self._in_flight:
                    return message
                # A stand-down must not overtake the call-out that is on its way to the same phone.
                self._behind.setdefault(message.line, []).append(message.number)
            elif message.state == "queued":
                heapq.heappush(later, (message.due_at, message.number))
            heapq.heappop(ready)
        return None

    def next_due(self, channel: Channel, now: float) -> float:
        if self.next_up(channel, now):
            return now
        later = self._later[channel]
        while later and self.messages[later[0][1]].state != "queued":
            heapq.heappop(later)
        return later[0][0] if later else math.inf

    def is_drained(self, now: float) -> bool:
        channels = {*self._ready, *self._later}
        return not self.sending and all(self.next_due(channel, now) == math.inf for channel in channels)

    def save(self, message: Message) -> None:
        self.unsaved[message.number] = message
        self.restore(message)

    def restore(self, message: Message) -> None:
        number, state = message.number, message.state
        if number == len(self.messages):
            self.messages.append(message)
            self._lines.setdefault(message.line, []).append(number)
        self.messages[number] = message
        self.addressed.update(message.people)
        holds = message.holds if state in PENDING else ()
        if holds != self._holds.get(number, ()):
            self._track_holds(number, holds)
        if state == "sending":
            self.sending[number] = message
            self._in_flight[message.line] = number
        elif self.sending.pop(number, None):
            self._free_line(message)
        if state in ("accepted", "sent") and message.provider_id and message.channel in ("sms", "voice"):
            self.unreceipted[number] = message
        else:
            self.unreceipted.pop(number, None)
        if state == "queued":
            self._make_ready(message)

    def _make_ready(self, message: Message) -> None:
        heapq.heappush(self._ready[message.channel], (urgency(message), message.rank, message.number))

    def _free_line(self, message: Message) -> None:
        line = message.line
        if self._in_flight.get(line) == message.number:
            del self._in_flight[line]
            for number in self._behind.pop(line, ()):
                self._make_ready(self.messages[number])

    def _track_holds(self, number: int, holds: tuple[str, ...]) -> None:
        for hold in self._holds.get(number, ()):
            self.holding[hold] -= 1
        for hold in holds:
            self.holding[hold] += 1
        if holds:
            self._holds[number] = holds
        else:
            del self._holds[number]
