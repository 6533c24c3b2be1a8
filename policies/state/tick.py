"""A duty that has been done."""

from msgspec import Struct


class Tick(Struct, frozen=True):
    """Known by its role and its words, so it holds at every stage that has that duty."""

    role: str
    text: str
    by: str
    done_at: float
