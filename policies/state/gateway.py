"""The gateways that have announced themselves. They belong to the site, so all nodes agree and a restart loses none."""

from typing import Literal

from msgspec import Struct

GatewayKind = Literal["bell", "patch", "alerts"]
Presence = Literal["present", "absent", "unknown"]
# How an announcement came: as it was published, from the broker's store, or from a store that may be out of date.
Hearing = Literal["live", "stored", "doubtful"]


class Announcement(Struct, frozen=True):
    online: bool
    kinds: tuple[GatewayKind, ...] = ()
    drills: bool = False
    label: str = ""
    trouble: str = ""
    roles: tuple[str, ...] = ()  # whose alerts it plays; every role's if it names none
    still_serves: tuple[GatewayKind, ...] = ()  # in spite of its trouble

    def plays(self, role: str) -> bool:
        return not self.roles or role in self.roles


class Fault(Struct, omit_defaults=True):
    """A gateway cannot be relied on: it is absent, reports trouble, or keeps dropping out."""

    raised_at: float
    acknowledged_at: float | None = None
    acknowledged_by: str | None = None


class Gateway(Struct, omit_defaults=True):
    announced: Announcement
    presence: Presence
    changed_at: float  # when its presence last did
    fault: Fault | None = None
    silent: bool = False  # it missed a roll call, so what the broker has stored of it proves nothing
    awaited_until: float | None = None  # when it is absent, unless it answers the roll call
    unsteady_until: float | None = None  # when its fault ends, unless it fails again
    failed_at: tuple[float, ...] = ()  # the latest times that it stopped working
    impairment: Fault | None = None  # trouble that leaves it some of its kinds

    @property
    def works(self) -> bool:
        return self.presence == "present" and (not self.announced.trouble or bool(self.announced.still_serves))

    @property
    def worst_fault(self) -> Fault | None:
        return self.fault or self.impairment

    def fault_in(self, kind: GatewayKind) -> Fault | None:
        return self.fault if kind in self.announced.still_serves else self.worst_fault

    @property
    def due_at(self) -> float | None:
        return self.awaited_until or self.unsteady_until


Gateways = dict[str, Gateway]  # by name
