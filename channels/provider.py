"""The contract between the engine and whatever carries its messages."""

from typing import Literal, Protocol, runtime_checkable

from msgspec import Struct

from config.channels import Channel
from config.languages import Language
from config.sentences import Words
from policies.exchange.outcomes import Accepted, Outcome

__all__ = ["Bounce", "Channel", "HasDevice", "HoldsCalls", "Incoming", "MailReply", "Outgoing", "Paced", "Provider"]


class Outgoing(Struct, frozen=True):
    """One attempt at one message, fully worded."""

    attempt: str  # unique and safe in a URL; receipts and key presses quote it back
    address: str  # an E.164 number, a mail address, or an MQTT topic below the prefix
    text: str  # the SMS, the words to speak, the plain mail, or the JSON payload (empty clears a retained topic)
    valid_for: int = 3600  # seconds after which it is no use
    language: Language = "en"
    first_tried_at: float = 0.0  # Unix time; a look-up ignores anything older
    name: str = ""  # the recipient, where each person gets a message of their own
    link: str = ""  # their own link, if the text holds it
    is_urgent: bool = False  # it is live, and worth waking the recipient for
    to_group: bool = False  # the address is a role's, such as a talk group, which reports no delivery
    subject: str = ""  # email
    html: str = ""  # email
    reply_token: str = ""  # email, if a mailbox is read: a reply or a bounce quotes it back
    takes_keys: bool = False  # voice: the text ends by asking for a key press
    joins_meeting: bool = False  # voice: it may go on for hours
    is_for_help: bool = False  # voice: it reports a call for help, so it never gives up its line
    hang_up: str | None = None  # voice: end the call with this provider id instead of making one
    retain: bool = False  # MQTT


class Incoming(Struct, frozen=True):
    """A text that somebody sent to us."""

    id: str  # the provider's own, so that a webhook and a poll apply it once
    sender: str  # as the provider gave it
    text: str
    sent_at: float | None = None  # Unix time, where the provider says


# What a network's status code may stand for.
CodedStatus = Literal[
    "coming",
    "declined",
    "limited",
    "arrived",
    "acknowledge",
    "all_well",
    "need_help",
    "checked_in",  # this and the rest are a unit's
    "en_route",
    "on_scene",
    "available",
    "checked_out",
]


class MailReply(Struct, frozen=True):
    """A mail that somebody wrote to us. With a token, it answers one of ours."""

    id: str  # the same wherever and whenever it is read
    tokens: tuple[str, ...]  # whatever looks like an `Outgoing.reply_token` in it, the likeliest first
    sender: str
    text: str  # with its quotes and signature
    written_at: float | None = None  # by the sender's clock
    arrived_at: float | None = None  # by the mailbox's
    subject: str = ""
    is_from_a_list: bool = False


class Bounce(Struct, frozen=True):
    """A report that one of our mails was not delivered."""

    id: str
    tokens: tuple[str, ...]
    reason: Words
    provider_fault: bool = False
    recipient_fault: bool = False


class Paced(Protocol):
    name: str
    channel: Channel
    rate: float  # per second, counting SMS in segments; 0 is unlimited
    concurrency: int


class Provider(Paced, Protocol):
    """A provider's sender for one channel. Each gets a lane, with its own rate and connections."""

    async def send(self, outgoing: Outgoing) -> Outcome:
        """Make one attempt, within a time limit. Failures are returned, not raised."""

    async def probe(self) -> Words | None:
        """Returns why it could not send now, or None if it could. It alerts nobody, and has a time limit."""
        return None

    async def find(self, outgoing: Outgoing) -> Accepted | None:
        """After an unknown outcome, looks for proof that an earlier attempt was accepted."""
        return None


@runtime_checkable
class HasDevice(Paced, Protocol):
    """A provider whose device only one node can open."""

    stands_by: bool  # another node has the device, so this one's lane claims nothing


@runtime_checkable
class HoldsCalls(Paced, Protocol):
    """A provider whose calls go on in this process after `send` returns. Its lane claims only for free lines."""

    has_bridge: bool  # whether it can join a call to a conference
    unreported: dict[str, str]  # the attempts whose end is not stored yet, by their provider ids

    @property
    def free_lines(self) -> int: ...

    @property
    def live_attempts(self) -> dict[str, str]:
        """The calls that could be hung up: their attempts, by their provider ids."""

    def hang_up(self, call: str) -> None: ...

    def make_room(self) -> None:
        """If no line is free, ends a call that nobody has picked up, and reports it as interrupted."""
