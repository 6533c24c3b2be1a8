"""An entry in an incident's diary."""

from typing import Literal

from msgspec import Struct

Level = Literal["personal", "unit", "incident"]


class Details(Struct, frozen=True, omit_defaults=True):
    # Of a coordinator's own entry.
    level: Level | None = None
    unit: str = ""
    why: str = ""
    happened_at: float | None = None  # if it was written afterwards
    corrects: int | None = None
    # Of the audit log's entry for an activation.
    incident: str = ""
    # Of the entry that records the removal of names: what each earlier entry says now.
    seals: tuple[str, ...] = ()


class LogEntry(Struct):
    seq: int
    at: float
    kind: str
    actor: str
    text: str
    details: Details | None = None
    hash: str = ""  # known once it is stored
