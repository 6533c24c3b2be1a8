"""What the site knows of a feed that it follows."""

from msgspec import Struct

from config.sentences import Sentence


class FeedState(Struct, omit_defaults=True):
    name: str  # its number and host; the rest of its address may be a secret
    read_at: float | None = None
    trouble: str | None = None  # why it could not be read
    failed_at: float | None = None  # when the trouble began
    skipped: str | None = None  # why an entry of a readable feed could not be read
    has_alarmed: bool = False
    said: Sentence | None = None  # the trouble, or else what was skipped, in a form that can be translated
