"""Something that needs a person."""

from typing import Literal

from msgspec import Struct

# The most pressing first.
AlarmKind = Literal[
    "need_help",
    "provider_down",
    "status_call_missed",
    "role_unfilled",
    "agency_alert",
    "unclear_reply",
    "status_report",
    "patch_unconfirmed",
    "responder_overdue",
    "not_told",
    "opted_out",
    "internal_error",
]


class Alarm(Struct, omit_defaults=True):
    number: int
    kind: AlarmKind
    subject: str  # an incident has one open alarm for each kind and subject
    text: str
    raised_at: float
    role: str | None = None
    responder: int | None = None
    quotes: tuple[str, ...] = ()  # the sender's own words
    report_to: tuple[str, ...] = ()
    reports: int = 0
    acknowledged_at: float | None = None
    acknowledged_by: str | None = None
    cleared_at: float | None = None
