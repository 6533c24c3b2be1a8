"""One role's duty periods. Stored as JSON, so a new field needs a default."""

from msgspec import Struct


class Duty(Struct, frozen=True, omit_defaults=True):
    pass
