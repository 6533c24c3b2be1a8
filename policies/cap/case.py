"""A case is what one chain of alerts has led to at one place of one plan: a proposal, or an incident."""

from msgspec import Struct

from policies.plan.situation import Situation


class Case(Struct, omit_defaults=True):
    chain: int  # the number of its first alert
    plan: str
    drill: bool
    situation: Situation  # as the latest alert that matched describes it
    agency: str
    changed_at: float
    proposal: str  # new with every update, so that nobody accepts what they have not seen
    open_until: float | None = None  # None: nothing is proposed now
    dismissed: bool = False
    incident: str | None = None
    stands_down: bool = False  # the incident is stood down when the agency cancels
    wakes: bool = True  # somebody is woken if it needs a decision
    woken_for: Situation | None = None  # what somebody was last woken about; only worse wakes them again
    decided_by: tuple[int, ...] = ()  # the numbers of the messages that it is in step with
    cancelled: bool = False  # by the agency, so a later message counts as a new event
    branch: int = 0  # tells apart the cases of one chain and plan

    @property
    def key(self) -> str:
        """Unique within its chain."""
        return f"{self.plan}/{self.branch}" if self.branch else self.plan

    def is_open(self, now: float) -> bool:
        return self.open_until is not None and now < self.open_until
