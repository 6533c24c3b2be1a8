"""How providers are doing. It belongs to the site, so all nodes agree on it and it outlives a restart."""

from typing import Literal

from msgspec import Struct

from config.channels import Channel
from config.sentences import Sentence, Words

# What shows that a provider is back, from the weakest to the strongest.
Proof = Literal["contact", "acceptance", "delivery"]


class Outage(Struct, omit_defaults=True):
    """A provider that is failing. Every active incident shows it."""

    channel: Channel
    reason: str
    raised_at: float
    acknowledged_at: float | None = None
    acknowledged_by: str | None = None
    said: Sentence | None = None  # the reason, for translating
    needs: Proof = "acceptance"
    failed_turn: int = 0  # only a later send can show that it is back
    ends_at: float | None = None  # unless it fails again, or a probe does
    unreachable_until: dict[str, float] = {}  # by each node whose latest probe failed: how long that counts
    trials: int = 0
    trial_at: float = 0.0  # when it may next be tried with a message
    of_mailbox: bool = False  # replies cannot be read, but messages still go out

    @property
    def words(self) -> Words:
        return self.said or self.reason


class Record(Struct, omit_defaults=True):
    """A provider's recent sends. Each has a turn: its place in the order in which they left."""

    turns: int = 0
    delivered_turn: int = 0
    failed: dict[int, int | None] = {}  # by turn: a mark of the person, or None if it says nothing of the provider
    accepted_at: float | None = None
    delivered_at: float | None = None
    first_deferred_at: float | None = None  # since it last accepted anything
    last_deferred_at: float | None = None


Outages = dict[str, Outage]  # by lane
Records = dict[str, Record]


def lane_of(provider: str | None, channel: Channel) -> str:
    return f"{provider} {channel}"
