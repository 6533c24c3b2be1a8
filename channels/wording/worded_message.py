"""What a channel makes of a notice."""

from msgspec import Struct

from policies.exchange.notice import Notice
from policies.state.message import MessageKind

# A link is a credential, so this stands for it in everything that is stored or shown to others.
# Users' text is stripped of this character.
LINK_PLACEHOLDER = "\ufffc"
TOKEN_PLACEHOLDER = "[\uffff]"  # the same, for the token by which a reply to a mail is known


class WordedMessage(Struct, frozen=True):
    """Nothing in it is personal, so it serves everyone who gets the same notice."""

    kind: MessageKind
    text: str
    notice: Notice | None = None
    segments: int = 0  # what it costs of the provider's rate, on a channel that counts segments
    subject: str = ""
    html: str = ""
    link_placeholder: str = ""  # replaced by the reader's own link as the message is sent; empty if it has none

    @property
    def record(self) -> str:
        """The words as the log and a preview show them."""
        hides_link = self.link_placeholder == LINK_PLACEHOLDER
        text = self.text.replace(f"\n{TOKEN_PLACEHOLDER}", "")
        return text.replace(LINK_PLACEHOLDER, "[personal link]") if hides_link else text

    @property
    def recorded_subject(self) -> str:
        return self.subject.replace(f" {TOKEN_PLACEHOLDER}", "")
