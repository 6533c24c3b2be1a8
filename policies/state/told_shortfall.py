"""What a plan's `readiness.tell` role was last told about one role."""

from msgspec import Struct


class ToldShortfall(Struct, frozen=True):
    start: float | None  # 0 once it has begun; None if they were told that it is over
    told_at: float
    texts: int = 1  # about this role, since it was last quiet for an hour
    held_at: float | None = None  # since when news of it has been held back


class Told(Struct, omit_defaults=True):
    roles: dict[str, ToldShortfall] = {}
    holder: str | None = None  # the id of the record that has the latest text
