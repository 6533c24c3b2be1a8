"""The state of one role's call-out: what it needs, what it has, and how far up its ladder it is."""

from typing import Literal

from msgspec import Struct

from policies.plan.directives import Directive
from policies.plan.schema import Order

RoleState = Literal["calling", "filled", "unfilled", "informed", "released"]
ReliefState = Literal["calling", "found", "unfilled"]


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
