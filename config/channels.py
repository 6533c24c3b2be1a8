"""The table of channels. Rules ask it what a channel can do, and never test for a channel's name.

A channel to people is one row here, and one module of the same name in `channels/media/` that words its messages.
"""

from collections.abc import Callable, Container, Iterable
from typing import TYPE_CHECKING, Literal

from msgspec import Struct

from config.sentences import Sentence, sentence


class Traits(Struct, frozen=True, kw_only=True):
    name: Sentence  # inside a sentence, as in "by voice"
    label: Sentence  # alone, as a heading
    units: tuple[str, str]  # one message and several, on the command line

    # shared: a device, such as a phone. One message serves all who share it, and every incident's leave in one order.
    # personal: each person gets a message of their own even at the same address, since it holds their link.
    # topic: the address is nobody's.
    address: Literal["shared", "personal", "topic"]
    roster_field: str = ""  # the attribute of a `Person` that holds their address, or a tuple of them
    preference: int = 0  # where a rule may choose among channels, the lowest comes first

    is_standard: bool = False  # every site is expected to have it, so it is tried even with no provider, to show that
    has_groups: bool = False  # a role may have an address of its own, which reaches all who listen to it
    is_call: bool = False  # it rings, can be hung up, and leaves nothing to read
    wakes: bool = False  # it is noticed at once, even by a sleeper
    has_room: bool = False  # a long text arrives whole
    answered_by: Literal["text", "keys", "link"] | None = None  # None if it cannot carry an answer
    has_receipts: bool = False  # providers report its delivery
    can_opt_out: bool = False  # a recipient can have the provider block it
    counts_segments: bool = False  # its rate counts segments instead of messages

    noticed: float = 0.8  # in a rehearsal: the chance that one message is noticed
    slowness: float = 1  # in a rehearsal: how many times longer than after an SMS the answer takes


CHANNELS = {
    "sms": Traits(
        name=sentence("SMS"),
        label=sentence("SMS"),
        units=("SMS", "SMS"),
        address="shared",
        roster_field="mobiles",
        preference=10,
        is_standard=True,
        wakes=True,
        answered_by="text",
        has_receipts=True,
        can_opt_out=True,
        counts_segments=True,
    ),
    "email": Traits(
        name=sentence("email"),
        label=sentence("Email"),
        units=("email", "emails"),
        address="personal",
        roster_field="email",
        preference=30,
        is_standard=True,
        has_room=True,
        answered_by="link",
        noticed=0.2,
        slowness=5,
    ),
    "voice": Traits(
        name=sentence("voice"),
        label=sentence("Voice"),
        units=("call", "calls"),
        address="shared",
        roster_field="phones",
        preference=20,
        is_standard=True,
        is_call=True,
        wakes=True,
        answered_by="keys",
        has_receipts=True,
        slowness=0.5,
    ),
    "radio": Traits(
        name=sentence("radio"),
        label=sentence("Radio"),
        units=("radio message", "radio messages"),
        address="shared",
        roster_field="issi",
        preference=15,
        has_groups=True,
        wakes=True,
        answered_by="text",
        has_receipts=True,
    ),
    "pager": Traits(
        name=sentence("pager"),
        label=sentence("Pager"),
        units=("page", "pages"),
        address="shared",
        roster_field="pager",
        preference=16,
        has_groups=True,
        wakes=True,
        slowness=1.5,
    ),
    "push": Traits(
        name=sentence("push"),
        label=sentence("Push"),
        units=("push", "pushes"),
        address="personal",
        roster_field="push",
        preference=28,
        has_groups=True,
        wakes=True,
        answered_by="link",
    ),
    "mqtt": Traits(name=sentence("MQTT"), label=sentence("MQTT"), units=("message", "messages"), address="topic"),
}

# For the features that belong to one medium, such as a conference call or a siren's topic.
PHONE_TEXT = "sms"
PHONE_CALL = "voice"
MAIL = "email"
UNIT_RADIO = "radio"
BROADCAST = "mqtt"


def _personal(has_trait: Callable[[Traits], bool]) -> tuple[str, ...]:
    """Returns the channels to people that have a trait, in order of preference."""
    found = (channel for channel, traits in CHANNELS.items() if traits.address != "topic" and has_trait(traits))
    return tuple(sorted(found, key=lambda channel: CHANNELS[channel].preference))


def in_use(channels: Iterable[str], with_provider: Container[str]) -> list[str]:
    """Leaves out the channels that a site has not set up and is not expected to, though its roster may list them."""
    return [one for one in channels if one in with_provider or CHANNELS[one].is_standard]


PERSONAL_CHANNELS = _personal(lambda _: True)
STANDARD_CHANNELS = _personal(lambda traits: traits.is_standard)
SHARED_CHANNELS = _personal(lambda traits: traits.address == "shared")
CALL_CHANNELS = _personal(lambda traits: traits.is_call)
TEXT_CHANNELS = _personal(lambda traits: not traits.is_call)
WAKING_CHANNELS = _personal(lambda traits: traits.wakes)
WAKING_TEXT_CHANNELS = _personal(lambda traits: traits.wakes and not traits.is_call)
TEXT_REPLY_CHANNELS = _personal(lambda traits: traits.answered_by == "text")
STATUS_CHANNELS = _personal(lambda traits: traits.answered_by == "keys") + TEXT_REPLY_CHANNELS
GROUP_CHANNELS = _personal(lambda traits: traits.has_groups)
ONE_WAY_CHANNELS = _personal(lambda traits: traits.answered_by is None)
RECEIPT_CHANNELS = _personal(lambda traits: traits.has_receipts)
OPT_OUT_CHANNELS = _personal(lambda traits: traits.can_opt_out)

# Plans, requests and stored records are validated against the table, which a type checker cannot read.
if TYPE_CHECKING:
    Channel = str
    PersonalChannel = str
    StatusChannel = str
    GroupChannel = str
else:
    Channel = Literal[tuple(CHANNELS)]
    PersonalChannel = Literal[tuple(channel for channel in CHANNELS if channel in PERSONAL_CHANNELS)]
    StatusChannel = Literal[STATUS_CHANNELS]
    GroupChannel = Literal[GROUP_CHANNELS]
