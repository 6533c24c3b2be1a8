"""A provider that is failing. It belongs to the site, and every active incident shows it."""

from msgspec import Struct

from config.channels import Channel


class Outage(Struct, omit_defaults=True):
    channel: Channel
    reason: str
    raised_at: float
    has_fallback: bool = False
    acknowledged_at: float | None = None
    acknowledged_by: str | None = None


Outages = dict[str, Outage]  # by lane: the provider's name and the channel
