"""What a provider's folder declares about itself, as `ADAPTER` in its `__init__.py`.

Every command that reads the settings imports these declarations, so they import no client library.
"""

from abc import abstractmethod
from dataclasses import dataclass
from typing import NamedTuple

from channels.replies.keywords import NO_KEYWORDS, Keywords
from config.channels import Channel
from config.sections import Section, is_number


class Speed(NamedTuple):
    rate: float  # per second, counting SMS in segments; 0 is unlimited
    concurrency: int


class ProviderSection(Section):
    """A provider's section of the settings. The provider is on when its section is present."""

    @abstractmethod
    def speed(self, channel: Channel) -> Speed | None:
        """How fast it sends, for rehearsals. None leaves the channel out of them."""

    def holds_for(self, channel: Channel) -> float:
        """For rehearsals: the seconds for which an accepted message goes on counting against its concurrency."""
        return 0

    def shown_sender(self, channel: Channel) -> str | None:
        """The number or name that a phone shows for its texts or calls, if that is known."""
        return None

    def answer_number(self, channel: Channel) -> str | None:
        """The number at which it takes texts or calls from responders, if it has one."""
        sender = self.shown_sender(channel)
        return sender if sender and is_number(sender) else None

    def longest_text(self, channel: Channel) -> int:
        """The characters that a message must be fitted to. 0 leaves the length to the channel."""
        return 0

    def why_no_conferences(self) -> str | None:
        """For `tocsin doctor`, if it makes calls but cannot join them to a conference."""
        return None

    def warnings(self, public_url: str) -> list[str]:
        """What `tocsin doctor` should say about these settings."""
        return []


class Extra(NamedTuple):
    name: str  # as in `pip install 'tocsin[name]'`
    module: str  # a top-level module that it installs


@dataclass(frozen=True)
class Adapter:
    name: str  # of its section, in its webhooks' paths, and in the log
    channels: tuple[Channel, ...]
    section: type[ProviderSection]
    connection: str  # `module:Class` of its Connection, which is imported only when the provider is on
    keywords: Keywords = NO_KEYWORDS  # the texts that stop and resume SMS to their sender
    mailbox_for: tuple[Channel, ...] = ()  # the channels whose replies it reads, matched by a token
    extra: Extra | None = None
    reaches_people: bool = True  # False for one that only talks to machines, which may then run beside the sandbox
    simulated: bool = False  # True only for the sandbox, which leaves each channel to a real provider that has it
