"""The messages of an incident, and which one leaves next."""

import heapq
import math
from bisect import insort
from collections import Counter, defaultdict

from config.channels import Channel
from policies.state.message import HANDED_OVER, PENDING, Message, MessageKind

# The lowest leaves first. Kinds that are not listed are news that people act on, and have urgency 1.
_URGENCY: dict[MessageKind, int] = {
    "hang_up": 0,
    "help": 0,
    "reminder": 2,
    "status_call": 2,
    "meeting": 2,
    "meeting_off": 2,
    "overdue": 2,
    "read_back": 2,
    "state": 2,
    "readiness": 3,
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
        self.holding: defaultdict[str, int] = defaultdict(int)  # pending messages for each ladder step
        self.turns: Counter[Channel] = Counter()  # when this incident last went ahead of others
        self.has_sent_by: set[Channel] = set()
        self.stranded: defaultdict[Channel, dict[int, None]] = defaultdict(dict)  # longest first
        self._addressed: dict[int, list[int]] = {}  # the messages that each responder has, or had, a share in
        self._lines: dict[str, list[int]] = {}
        self._line_of: list[str] = []
        self._pending: dict[int, tuple[str, ...]] = {}  # and the ladder steps that each holds up
        self._pending_on: dict[str, tuple[int, ...]] = {}
        self._held_back: set[int] = set()
        self._passed_to: dict[int, str] = {}  # not stored, since each node decides it anew
        self._behind: dict[int, list[tuple[Outbox, int]]] = {}
        # Entries are not removed when a message changes; stale ones are dropped when they reach the top.
        self._ready: defaultdict[tuple[Channel, str | None], list[tuple[int, int, int]]] = defaultdict(list)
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

    def line_of(self, message: Message) -> str:
        return self._line_of[message.number]

    def pending_on(self, line: str) -> tuple[int, ...]:
        return self._pending_on.get(line, ())

    def to(self, responder: int, since: int) -> list[Message]:
        """Returns a responder's messages from number `since` on, oldest first."""
        numbers = self._addressed.get(responder)
        if not numbers:
            return []
        return [self.messages[one] for one in numbers if one >= since and responder in self.messages[one].people]

    def hold_back(self, message: Message, outbox: "Outbox", ahead: Message) -> None:
        """Skips `message` until `ahead`, which may be in another incident's outbox, next changes."""
        self._held_back.add(message.number)
        outbox._behind.setdefault(ahead.number, []).append((self, message.number))

    def pass_to(self, message: Message, provider: str) -> None:
        """Moves a message to one provider's own queue, until it next changes."""
        self._make_ready(message, provider)

    def next_up(self, channel: Channel, now: float, queue: str | None = None) -> Message | None:
        """Returns the most urgent message that may leave now. It stays first until its state changes.

        `queue` names a provider, for the messages that were passed to it. All others are in the channel's own.
        """
        later, ready = self._later[channel], self._ready[channel, queue]
        while queue is None and later and later[0][0] <= now:
            self._make_ready(self.messages[heapq.heappop(later)[1]])
        while ready:
            message = self.messages[ready[0][2]]
            if message.state == "queued" and message.due_at <= now:
                if message.number not in self._held_back and self._passed_to.get(message.number) == queue:
                    return message
            elif message.state == "queued" and queue is None:
                heapq.heappush(later, (message.due_at, message.number))
            heapq.heappop(ready)
        return None

    def next_due(self, channel: Channel, now: float, queue: str | None = None) -> float:
        if self.next_up(channel, now, queue):
            return now
        later = self._later[channel] if queue is None else []
        while later and self.messages[later[0][1]].state != "queued":
            heapq.heappop(later)
        return later[0][0] if later else math.inf

    @property
    def is_drained(self) -> bool:
        return not self._pending

    def save(self, message: Message) -> None:
        self.unsaved[message.number] = message
        self.restore(message)

    def restore(self, message: Message) -> None:
        number, state = message.number, message.state
        if number == len(self.messages):
            self.messages.append(message)
            self._line_of.append(line := message.line)
            self._lines.setdefault(line, []).append(number)
        self.messages[number] = message
        for person in message.people:
            if (numbers := self._addressed.get(person)) is None:
                self._addressed[person] = [number]
            elif number != numbers[-1] and number not in numbers:
                insort(numbers, number)
        holds = message.holds if state in PENDING else None
        if holds != (held := self._pending.get(number)):
            self._track_pending(number, held, holds)
        if state in HANDED_OVER:
            self.has_sent_by.add(message.channel)
        if state == "sending":
            self.sending[number] = message
        else:
            self.sending.pop(number, None)
        if message.stranded_at is not None:
            self.stranded[message.channel][number] = None
        elif self.stranded:
            self.stranded[message.channel].pop(number, None)
        if self._behind:
            for outbox, behind in self._behind.pop(number, ()):
                outbox._make_ready(outbox.messages[behind])
        if state in ("accepted", "sent") and message.provider_id and message.gets_receipts:
            self.unreceipted[number] = message
        else:
            self.unreceipted.pop(number, None)
        if state == "queued":
            self._make_ready(message)

    def _make_ready(self, message: Message, queue: str | None = None) -> None:
        self._held_back.discard(message.number)
        if queue:
            self._passed_to[message.number] = queue
        elif self._passed_to:
            self._passed_to.pop(message.number, None)
        heapq.heappush(self._ready[message.channel, queue], (urgency(message), message.rank, message.number))

    def _track_pending(self, number: int, held: tuple[str, ...] | None, holds: tuple[str, ...] | None) -> None:
        """Updates the indexes of pending messages.

        `held` and `holds` are the ladder steps that waited for the message before, and that wait for it now. Each is
        None if the message was not pending at that time.
        """
        line = self._line_of[number]
        if held is None:
            self._pending_on[line] = (*self._pending_on.get(line, ()), number)
        for hold in held or ():
            self.holding[hold] -= 1
        if holds is None:
            del self._pending[number]
            if len(on_line := self._pending_on.pop(line)) > 1:
                self._pending_on[line] = tuple(other for other in on_line if other != number)
            return
        self._pending[number] = holds
        for hold in holds:
            self.holding[hold] += 1
