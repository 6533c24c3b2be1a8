"""One person's part in one incident."""

from typing import Literal

from msgspec import Struct

from policies.notice import Answer
from policies.plan.schema import PersonalChannel
from rosters.person import Person

Status = Literal["all_well", "need_help", "report"]
ResponderState = Literal["waiting", "coming", "limited", "declined", "arrived", "unreachable", "released", "informed"]


class Responder(Struct, omit_defaults=True, gc=False):  # it refers to nothing that refers back
    number: int
    person: Person  # as they were when first contacted
    asked_at: float | None = None  # None: only kept informed, as a duty chief is
    since_message: int = 0  # lower-numbered messages belong to a call-out that they were released from
    roles: tuple[str, ...] = ()
    former_roles: tuple[str, ...] = ()  # for the record
    released_from: tuple[str, ...] = ()  # ladders that must not call them back
    answer: Answer | None = None
    answered_at: float | None = None  # when it was given, not when it reached us
    first_answered_at: float | None = None
    eta_minutes: int | None = None
    counts_for: tuple[str, ...] = ()  # the roles that they could fill
    post: str | None = None  # the one that they do fill
    unreachable: str | None = None  # why
    checked_in_at: float | None = None
    checked_out_at: float | None = None
    confirmations: tuple[tuple[PersonalChannel, float], ...] = ()  # of a communications test
    owes: tuple[str, ...] = ()  # the status calls that they have not answered
    status: Status | None = None
    status_at: float | None = None
    missed_release: bool = False  # called afresh before they heard of their release
    hinted: bool = False
    speaks_for_phone: bool = False  # replies from a shared phone keep counting for the same person
    interrupted: bool = False  # the last text to their phone was about another incident

    @property
    def state(self) -> ResponderState:
        if self.asked_at is None:
            return "informed"
        if not self.roles:
            return "released"
        return self.answer or ("unreachable" if self.unreachable else "waiting")

    @property
    def expected_at(self) -> float | None:
        if self.answered_at is None or self.eta_minutes is None:
            return None
        return self.answered_at + 60 * self.eta_minutes
