"""One message to one address, from queued to its last receipt."""

from typing import Literal

from msgspec import Struct

from config.channels import CHANNELS, Channel
from config.handsets import handset_of
from config.sentences import Sentence, Words, sentence, sentence_of
from policies.exchange.notice import NoticeKind
from policies.plan.schema import Order

MessageKind = NoticeKind | Literal["hang_up", "state", "warning", "ring", "cancelled"]
MessageState = Literal[
    "queued", "sending", "accepted", "sent", "delivered", "unanswered", "failed", "cancelled", "expired"
]

PENDING: tuple[MessageState, ...] = ("queued", "sending")
HANDED_OVER: tuple[MessageState, ...] = ("accepted", "sent", "delivered")
LOST: tuple[MessageState, ...] = ("failed", "expired")

# These describe the whole situation, and ask for an answer from anyone who has not given one.
# Where two are merged in the queue, the one named first stands.
BRIEFINGS: tuple[MessageKind, ...] = ("callout", "update", "needed", "post", "reminder")
FAREWELLS: tuple[MessageKind, ...] = ("release", "stand_down")
QUESTIONS: tuple[MessageKind, ...] = ("hint", "which")
# These tell a role of alarms, which are their subjects, until someone acknowledges.
REPORTS: tuple[MessageKind, ...] = ("report", "alarm", "help", "patch")

_NAMES: dict[MessageKind, Sentence] = {
    "callout": sentence("call-out"),
    "reminder": sentence("reminder"),
    "update": sentence("update"),
    "needed": sentence("further call-out"),
    "post": sentence("news of their post"),
    "overdue": sentence("question where they are"),
    "release": sentence("release"),
    "stand_down": sentence("stand-down"),
    "report": sentence("report"),
    "alarm": sentence("alarm"),
    "message": sentence("message"),
    "handover": sentence("handover"),
    "assignment_list": sentence("assignment-list"),
    "contact_list": sentence("contact-list"),
    "meeting": sentence("meeting"),
    "meeting_off": sentence("meeting-off"),
    "conference": sentence("conference"),
    "status_call": sentence("status-call"),
    "help": sentence("call for help"),
    "patch": sentence("patch"),
    "readiness": sentence("news of a shortfall"),
    "test": sentence("test"),
    "hint": sentence("question"),
    "which": sentence("question"),
    "read_back": sentence("read-back"),
    "hang_up": sentence("hang-up"),
    "state": sentence("state"),
    "warning": sentence("warning"),
    "ring": sentence("ring"),
    "cancelled": sentence("cancelled"),
}


class Message(Struct, omit_defaults=True, gc=False):  # it is in no reference cycle
    """A message is worded when it is sent, so one that waits in the queue never carries an outdated stage."""

    number: int
    kind: MessageKind
    channel: Channel
    address: str
    created_at: float
    people: tuple[int, ...] = ()  # several where a phone is shared
    note: str = ""
    subjects: tuple[str, ...] = ()  # what it is about, by kind: roles, alarms, refs or a call
    rank: int = 0  # within one urgency, lowest first
    expires_at: float | None = None
    holds: tuple[str, ...] = ()  # ladder steps whose wait starts once this is handed over
    serial: int = 0  # of the command that queued it, which orders it among other incidents' messages

    state: MessageState = "queued"
    due_at: float = 0.0  # queued: not before this; sending, or a call that a node holds: when the lease ends
    tries: int = 0
    doubts: int = 0  # tries whose outcome was never learnt
    lost_tries: tuple[int, ...] = ()  # the tries that were accepted, and then reported undelivered
    unaccounted: bool = False  # the last try was lost, but an earlier one may have arrived
    withdrawn: bool = False  # cancelled while in flight, so never tried again
    provider_failed: bool = False  # if it is lost, that says nothing about the address
    stranded_at: float | None = None  # lost by its provider's fault, and waiting for one to be back
    timed_retries: int = 0  # retries while stranded, made to see whether a provider is back
    revivals: int = 0  # retries made because a provider was back
    delivered_tries: tuple[int, ...] = ()
    first_tried_at: float | None = None
    handed_over_at: float | None = None
    delivered_at: float | None = None
    provider: str | None = None
    earlier_providers: tuple[tuple[int, str], ...] = ()  # each with the last try that it made
    failed_by: tuple[str, ...] = ()  # the providers that a retry avoids
    unexplained: bool = False  # its last failure is not known to be about the recipient
    turn: int = 0  # of the latest try, among its provider's sends
    trial: tuple[int, int] | None = None  # the try and the turn with which a distrusted provider was tested
    provider_id: str | None = None
    reason: str = ""
    said: Sentence | None = None  # the reason, for translating
    worded_as: MessageKind | None = None
    order: Order = "go"  # the order that its text gave
    text: str = ""
    segments: int = 0

    @property
    def line(self) -> str:
        """The key of the queue that it keeps its order in: see `line_of`."""
        return line_of(self.channel, self.address, self.people[0] if self.people else 0)

    @property
    def is_for_group(self) -> bool:
        """Whether it goes to a role's own address. Its subjects are then the roles that it is news for."""
        return not self.people and CHANNELS[self.channel].has_groups

    @property
    def gets_receipts(self) -> bool:
        return CHANNELS[self.channel].has_receipts and not self.is_for_group

    @property
    def handset(self) -> str:
        return handset_of(self.channel, self.address)

    @property
    def may_have_arrived(self) -> bool:
        return self.state in HANDED_OVER or self.state == "sending" or self.doubts > 0 or self.unaccounted

    @property
    def unsent(self) -> bool:
        """Whether it is queued and no earlier try can have arrived, so that it may still be changed."""
        return self.state == "queued" and not self.may_have_arrived

    @property
    def reason_words(self) -> Words:
        return self.said or self.reason

    def give_reason(self, reason: Words) -> None:
        self.reason, self.said = str(reason), sentence_of(reason)

    def provider_of(self, attempt: int) -> str | None:
        for last, name in self.earlier_providers:
            if attempt <= last:
                return name
        return self.provider

    def turn_of(self, attempt: int) -> int:
        """Returns 0 for a try whose turn is no longer known."""
        return self.trial[1] if self.trial and self.is_trial(attempt) else self.turn if attempt == self.tries else 0

    def is_trial(self, attempt: int) -> bool:
        return self.trial is not None and self.trial[0] == attempt

    def move_to(self, provider: str | None) -> None:
        if self.provider and self.provider != provider:
            self.earlier_providers += ((self.tries, self.provider),)
        self.provider = provider


def name_of(kind: MessageKind) -> Sentence:
    """Returns what the log calls a message of this kind."""
    return _NAMES[kind]


def line_of(channel: Channel, address: str, person: int) -> str:
    """Returns the key of a line, which is one address on one channel.

    Messages on one line leave in order. A shared mailbox is a line for each person, since links are personal.
    """
    return f"{channel} {person} {address}" if CHANNELS[channel].address == "personal" else f"{channel} {address}"
