"""The part of an incident's state that is stored as one record. Its size does not grow with the number called."""

from typing import Literal

from msgspec import Struct

from policies.plan.schema import Order
from policies.plan.situation import Situation
from policies.state.patch import PatchCall
from policies.state.role_call import RoleCall
from policies.state.status_call import RunningStatusCall
from policies.state.tick import Tick
from policies.state.unit import UnitRecord


class CommsTest(Struct, omit_defaults=True):
    ends_at: float
    # People's ids, set when the test ends.
    confirmed: tuple[str, ...] = ()
    silent: tuple[str, ...] = ()


class ListIssue(Struct, frozen=True):
    """The latest numbered issue of the assignment list or the contact list."""

    number: int
    at: float
    digest: str  # of its content, which is in the log


class Overview(Struct, omit_defaults=True):
    id: str
    number: int  # in order of activation
    ref: str
    plan: str
    plan_version: int
    drill: bool
    situation: Situation
    activated_at: float
    activated_by: str
    secret: str  # signs the responders' links
    roles: dict[str, RoleCall]
    requested_by: str = ""
    first_report: dict[str, str] = {}
    series: dict[str, int] = {}  # the plan's meetings that are running, and the sitting that each has next
    checks: dict[str, RunningStatusCall] = {}
    channels: dict[str, str] = {}  # radio channels that have been replaced, and by which
    patches: dict[str, PatchCall] = {}
    strength: list[tuple[float, int, int]] = []  # over time: when, the places filled, and all places
    lists: dict[str, ListIssue] = {}
    units: dict[str, UnitRecord] = {}  # those that have reported
    ticks: list[Tick] = []
    test: CommsTest | None = None
    holder: bool = False  # it is no real incident, and only holds alarms that belong to the site
    judged_at: float | None = None  # when a change last matched the plan's rules against the day and hour
    moved_at: float | None = None  # the last change of location or of places
    relocated_at: float | None = None  # the last change of location
    promised_at: float | None = None  # when every role was first filled
    manned_at: float | None = None  # when every role first had its people present
    roster_revision: int = -1  # the roster that its people's addresses come from
    feed_serial: int = 0  # how many times the link to its meetings has been revoked
    retries: dict[str, int] = {}  # by channel: timed retries since a message last got through
    stood_down_at: float | None = None
    revision: int = 0  # rises with every stored change
    log_length: int = 0
    log_hash: str = ""  # of its last stored entry
    anonymised_at: float | None = None
    erasures: int = 0  # how many times people have been removed from it
    published: dict[str, str] = {}  # a digest of what each retained MQTT topic last said

    def places(self, order: Order = "go") -> tuple[int, int]:
        """Returns how many places are filled, and how many there are, in the roles that have this order."""
        calls = [call for call in self.roles.values() if call.state != "released" and call.order == order]
        return sum(min(call.have, call.need) for call in calls), sum(call.need for call in calls)

    @property
    def rules_read_at(self) -> float:
        """The time that decides which of the plan's rules with days and hours apply."""
        return self.judged_at or self.activated_at

    def channel_for(self, planned: str) -> str:
        return self.channels.get(planned, planned)

    @property
    def status(self) -> Literal["active", "stood_down"]:
        return "active" if self.stood_down_at is None else "stood_down"
