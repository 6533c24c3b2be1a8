"""The whole plan, and the questions that the rules ask of it."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Annotated

from pydantic import Field

from policies.plan.schema.axes import MUSTER, Axis, Location, Stage
from policies.plan.schema.callouts import Callout
from policies.plan.schema.cap import Cap
from policies.plan.schema.radio import Radio
from policies.plan.schema.roles import (
    DEFAULT_LADDER,
    Role,
    Step,
    Unit,
    with_repeats_written_out,
)
from policies.plan.schema.routines import Meeting, ScheduledTest, StatusCall
from policies.plan.schema.section import Labelled, Section
from policies.plan.values import (
    Id,
    Interval,
    LanguageCode,
    Line,
    Text,
    Texts,
    TimeZone,
)


class FirstReportField(Labelled):
    send: bool = False


class Sms(Section):
    max_segments: Annotated[int, Field(ge=1, le=10)] = 4
    link: bool = False  # off by default: some carriers block texts that hold an address


class Readiness(Section):
    tell: Id | None = None


class Plan(Section):
    id: Id
    title: Line
    language: LanguageCode = "en"
    timezone: TimeZone = "UTC"
    stages: Annotated[dict[Id, Stage], Field(min_length=1)]
    colours: dict[Id, Labelled] = {}
    phases: dict[Id, Labelled] = {}
    locations: dict[Id, Location] = {}
    other_locations: bool = False
    roles: dict[Id, Role]
    units: dict[Id, Unit] = {}
    callouts: tuple[Callout, ...]
    escalations: dict[Id, tuple[Step, ...]] = {}
    alarms_to: Id | None = None
    readiness: Readiness = Readiness()
    confirm_within: Interval = 120.0
    radio: Radio = Radio()
    meetings: dict[Id, Meeting] = {}
    status_calls: dict[Id, StatusCall] = {}
    tests: dict[Id, ScheduledTest] = {}
    sms: Sms = Sms()
    cap: Cap = Cap()
    first_report: dict[Id, FirstReportField] = {}
    vocabulary: dict[str, Texts] = {}
    messages: dict[str, Text] = {}

    def options(self, axis: Axis) -> Mapping[str, Labelled]:
        """The values of an axis, mildest first."""
        options: Mapping[str, Labelled] = getattr(self, f"{axis}s")
        return options

    def is_above(self, axis: Axis, value: str | None, other: str | None) -> bool:
        if value is None or other is None:
            return False
        if axis == "stage" and self.stages[value].family != self.stages[other].family:
            return False
        ranks = list(self.options(axis))
        return ranks.index(value) > ranks.index(other)

    def label(self, axis: Axis, value: str | None) -> str:
        """Returns a value's label. A free-text location is its own label, and an unused axis has an empty one."""
        option = self.options(axis).get(value or "")
        return option.label if option else value or ""

    def labels(self, axis: Axis) -> list[tuple[str, str]]:
        return [(key, option.label) for key, option in self.options(axis).items()]

    def labels_of(self, roles: Iterable[str]) -> list[tuple[str, str]]:
        return [(role, self.roles[role].label) for role in roles]

    def first_wait(self, role: str) -> float:
        """The wait of its ladder's first step, which is also how long a relay may take."""
        return next(step.wait for step in self.ladder(role) if step.channels)

    def ladder(self, role: str) -> tuple[Step, ...]:
        """Returns the role's escalation steps, with their repeats written out."""
        return self._ladders.get(self.roles[role].escalation, DEFAULT_LADDER)

    def roles_to_wake(self, role: str | None = None) -> tuple[str, ...]:
        """Returns the roles to wake for an alarm about this role, or about none, in order of preference."""
        own = [step.report_to for step in self.ladder(role)] if role else []
        others = [step.report_to for ladder in self.escalations.values() for step in ladder]
        return tuple(dict.fromkeys(filter(None, (*own, self.alarms_to, *others))))

    @cached_property
    def place_keys(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys((MUSTER, *(key for one in self.locations.values() for key in one.places))))

    @cached_property
    def aid_rules(self) -> dict[int, Callout]:
        """The mutual-aid rules, which wait for a role to be short, by their indexes in `callouts`."""
        return {number: rule for number, rule in enumerate(self.callouts) if rule.when.short}

    @cached_property
    def _ladders(self) -> dict[str, tuple[Step, ...]]:
        return {name: with_repeats_written_out(steps) for name, steps in self.escalations.items()}
