"""A sitting is one meeting, or one ring of the bell for news that cannot wait for a meeting."""

from typing import Literal

from msgspec import Struct

from config.channels import PersonalChannel
from policies.state.numbered import Numbered

SittingState = Literal["planned", "announced", "held", "cancelled", "missed"]


class Sitting(Struct, omit_defaults=True):
    number: int
    title: str
    starts_at: float
    lasts: float
    warn: float  # how long before it is announced
    kind: Literal["meeting", "bell"] = "meeting"
    series: str | None = None  # the plan's meeting that this is one of
    leader: str | None = None
    agenda: tuple[str, ...] = ()
    roles: tuple[str, ...] = ()
    channels: tuple[PersonalChannel, ...] = ()
    conference: bool = False
    state: SittingState = "planned"
    announced_at: float | None = None
    rang_at: float | None = None
    attended: tuple[int, ...] = ()  # responders who joined the conference call

    @property
    def ends_at(self) -> float:
        return self.starts_at + self.lasts

    @property
    def upcoming(self) -> bool:
        return self.state in ("planned", "announced")


class Sittings(Numbered[Sitting]):
    def upcoming(self) -> list[Sitting]:
        return sorted((sitting for sitting in self.all if sitting.upcoming), key=lambda sitting: sitting.starts_at)
