"""The state of one role's call-out: what it needs, what it has, and how far up its ladder it is."""

from typing import Literal

from msgspec import Struct

from policies.plan.directives import Directive
from policies.plan.schema import Order

RoleState = Literal["calling", "filled", "unfilled", "informed", "released"]
ReliefState = Literal["calling", "found", "unfilled"]


class RoleCall(Struct, omit_defaults=True):
    """A "climb" is one pass up the role's ladder, which is the plan's list of escalation steps."""

    role: str
    need: int
    called_at: float
    since_message: int  # the number of this climb's first message
    directive: Directive = Directive()
    ordered_at: float | None = None  # when its order last changed
    aid: tuple[int, ...] = ()  # the mutual-aid rules that have called it
    aided_by: tuple[int, ...] = ()  # the mutual-aid rules that its own shortage has set off
    state: RoleState = "calling"  # of the climb, which may be for a relief; show `standing` instead
    have: int = 0  # holders now, without reliefs who have yet to take over
    outgoing: int = 0  # of those, how many are near the end of their shift
    incoming: int = 0  # reliefs who have said yes
    relief_at: float | None = None  # the time of the handover, while the climb is only for reliefs
    present: int = 0
    covering: bool = False  # it is filled but still calls, since one more would free someone for another role
    by_hand: bool = False  # an operator started this climb
    opened_at: float = 0.0  # when a place last fell vacant, or the ladder restarted
    step: int = -1  # the last one taken
    step_taken_at: float = 0.0
    handing_over: bool = False  # the step's messages are still going to providers, so its wait has not started
    next_step_at: float | None = None
    due_steps: tuple[int, ...] = ()  # steps that were skipped, or that newcomers missed, and are due now
    roster_revision: int = -1  # the steps so far have reached everyone in this roster
    roster_until: float | None = None  # when the duty period of that roster ends
    filled_at: float | None = None  # when it was first filled
    refilled_at: float | None = None  # when it was last filled, if that has happened more than once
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
        """How many holders the role will have after the coming handovers."""
        return self.have - self.outgoing + self.incoming

    @property
    def standing(self) -> RoleState:
        """The state to show. A role stays filled while its ladder is only looking for a relief."""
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
        """Whether enough people have arrived. A relayed role has no people here, and only has to be told."""
        return self.present >= self.need or self.relayed_at is not None

    @property
    def hold(self) -> str:
        """The tag on the present step's messages. The step's wait starts once none of them is pending."""
        return f"{self.role} {self.since_message} {self.step}"
