"""A duty that has been done."""

from msgspec import Struct


class Tick(Struct, frozen=True):
    """A tick names its duty by role and text, so it holds at every stage that has the same duty."""

    role: str
    text: str
    by: str
    done_at: float
