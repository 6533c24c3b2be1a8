"""The part of an incident whose size depends on the plan and not on how many were called."""

from typing import Literal

from msgspec import Struct

from config.channels import StatusChannel
from policies.plan.directives import Directive
from policies.plan.schema import Order
from policies.plan.situation import Situation
from policies.state.tick import Tick
from policies.state.unit import UnitRecord

RoleState = Literal["calling", "filled", "unfilled", "informed", "released"]
ReliefState = Literal["calling", "found", "unfilled"]
PatchState = Literal["requested", "up", "failed", "down"]


class RoleCall(Struct, omit_defaults=True):
    """One role's climb up its ladder."""

    role: str
    need: int
    called_at: float
    since_message: int  # earlier messages are no part of this climb
    directive: Directive = Directive()
    ordered_at: float | None = None  # when its order last changed
    aid: tuple[int, ...] = ()  # the mutual-aid rules that have called it
    aided_by: tuple[int, ...] = ()  # and those that its own shortage has set off
    state: RoleState = "calling"  # of the climb, which also seeks reliefs: others are shown `standing`
    have: int = 0  # without reliefs who have yet to take over
    outgoing: int = 0  # of those, how many are near the end of their shift
    incoming: int = 0  # reliefs who have said yes
    relief_at: float | None = None  # the handover, while the climb is only for reliefs
    present: int = 0
    covering: bool = False  # filled, and climbing all the same, since one more would free someone for another role
    by_hand: bool = False  # an operator started this climb
    opened_at: float = 0.0  # when a place last fell vacant, or the ladder restarted
    step: int = -1  # the last one taken
    step_taken_at: float = 0.0
    handing_over: bool = False  # the step's wait has not started
    next_step_at: float | None = None
    due_steps: tuple[int, ...] = ()  # passed steps that somebody has yet to have
    roster_revision: int = -1  # the steps so far have reached everyone in this roster
    roster_until: float | None = None  # and in the shift that ends then
    filled_at: float | None = None  # the first time
    refilled_at: float | None = None  # the last time, if there has been another
    manned_at: float | None = None  # when it first had its people present
    relayed_at: float | None = None
    relayed_as: tuple[Order, str, str] | None = None  # the order, text and place that were passed on
    released_at: float | None = None
    added: tuple[int, ...] = ()  # responders added by hand, whom every step reaches

    @property
    def order(self) -> Order:
        return self.directive.order

    @property
    def lined_up(self) -> int:
        """How many it will have after the coming handovers."""
        return self.have - self.outgoing + self.incoming

    @property
    def standing(self) -> RoleState:
        """A role is filled for as long as its holders stay, with or without a relief in sight."""
        return "filled" if self.relief_at is not None and self.state != "released" else self.state

    @property
    def relief(self) -> ReliefState | None:
        if self.relief_at is not None:
            return "unfilled" if self.state == "unfilled" else "calling"
        return "found" if self.incoming else None

    @property
    def wants_people(self) -> bool:
        return self.state in ("calling", "unfilled") or self.covering

    @property
    def is_manned(self) -> bool:
        """A relayed role has no people here, and only has to be told."""
        return self.present >= self.need or self.relayed_at is not None

    @property
    def hold(self) -> str:
        return f"{self.role} {self.since_message} {self.step}"


class Check(Struct, omit_defaults=True):
    """A status call that is running, from the plan or added by hand."""

    id: str
    title: str
    every: float
    roles: tuple[str, ...]
    channel: StatusChannel
    answer_within: float
    next_at: float | None = None  # None once stopped
    lapsed: bool = False  # the situation no longer matches it


class PatchCall(Struct, omit_defaults=True):
    id: str
    join: tuple[str, str]
    state: PatchState = "requested"
    wanted: bool = True  # by this incident
    shared: bool = False  # wanted by another, after this one has withdrawn it
    reported_at: float | None = None
    rejoined_at: float | None = None  # when it took over its id from a patch of other channels


class CommsTest(Struct, omit_defaults=True):
    ends_at: float
    # People's ids, once it has run its course.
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
    checks: dict[str, Check] = {}
    channels: dict[str, str] = {}  # radio channels that have been replaced, and by which
    patches: dict[str, PatchCall] = {}
    strength: list[tuple[float, int, int]] = []  # over time: when, the places filled, and all places
    lists: dict[str, ListIssue] = {}
    units: dict[str, UnitRecord] = {}  # those that have reported
    ticks: list[Tick] = []
    test: CommsTest | None = None
    holder: bool = False  # no incident at all, but the record of alarms that belong to the site
    judged_at: float | None = None  # the last change that read the rules' days and hours anew
    moved_at: float | None = None  # the last change of location or of places
    relocated_at: float | None = None  # and of location alone
    promised_at: float | None = None  # when every role was first filled
    manned_at: float | None = None  # and first had its people present
    roster_revision: int = -1  # whose addresses its people have
    retries: dict[str, int] = {}  # by channel: timed retries since a message last got through
    stood_down_at: float | None = None
    revision: int = 0  # rises with every stored change
    log_length: int = 0
    log_hash: str = ""  # of its last stored entry
    anonymised_at: float | None = None
    published: dict[str, str] = {}  # a digest of what each retained MQTT topic last said

    def places(self, order: Order = "go") -> tuple[int, int]:
        """In the roles with that order: how many are filled, and how many there are."""
        calls = [call for call in self.roles.values() if call.state != "released" and call.order == order]
        return sum(min(call.have, call.need) for call in calls), sum(call.need for call in calls)

    @property
    def rules_read_at(self) -> float:
        return self.judged_at or self.activated_at

    def channel_for(self, planned: str) -> str:
        return self.channels.get(planned, planned)

    @property
    def status(self) -> Literal["active", "stood_down"]:
        return "active" if self.stood_down_at is None else "stood_down"
