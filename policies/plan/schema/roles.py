"""Roles, the units that they crew, and the steps of their ladders."""

from typing import Annotated

from pydantic import Field

from policies.plan.schema.addresses import Groups, Issi
from policies.plan.schema.section import Labelled, PersonalChannels, Section
from policies.plan.values import Duration, Id, Ids, Interval, Line, Need, Texts, Within

MAX_REPEATS = 10
MAX_STEPS = 200  # of a ladder, with its repeats written out
DEFAULT_RELIEF_NOTICE = 3600.0


class Role(Labelled):
    need: Need = 1
    within: Within | None = None
    concurrent: bool = False  # it serves any number of incidents at once, as a control room does
    check_in: bool = False  # someone overdue and silent stops counting
    escalation: Id = "default"
    radio: Ids = ()
    groups: Groups = {}  # by channel: a talk group, a group of pagers or a team's room
    duties: dict[Id, Texts] = {}
    via: Id | None = None
    covers: Ids = ()
    reports_to: Id | None = None
    shift: Interval | None = None
    relief_notice: Duration | None = None

    @property
    def time_allowed(self) -> float | None:
        return None if self.within == "any" else self.within

    @property
    def notice(self) -> float:
        """How long before the end of a shift its relief is called."""
        return min(DEFAULT_RELIEF_NOTICE, (self.shift or 0) / 4) if self.relief_notice is None else self.relief_notice


class Unit(Labelled):
    """A vehicle or a vessel."""

    kind: Line = ""
    call_sign: Line = ""
    issi: Issi | None = None  # of the radio that is fitted in it
    roles: Ids = ()


class Step(Section):
    """Reaches a tier on some channels and waits, reports to a role, or repeats the steps above it."""

    tier: Annotated[int, Field(ge=1, le=99)] = 1
    channels: PersonalChannels = ()
    wait: Duration = 0.0
    report_to: Id | None = None
    repeat: Annotated[int, Field(ge=1, le=MAX_REPEATS)] | None = None


DEFAULT_LADDER = (
    Step(channels=("sms", "email"), wait=120),
    Step(channels=("voice",), wait=120),
    Step(tier=2, channels=("sms", "email"), wait=120),
    Step(tier=2, channels=("voice",), wait=120),
)


def with_repeats_written_out(steps: tuple[Step, ...]) -> tuple[Step, ...]:
    ladder: tuple[Step, ...] = ()
    for step in steps:
        ladder = ladder * (1 + step.repeat) if step.repeat else (*ladder, step)
    return ladder
