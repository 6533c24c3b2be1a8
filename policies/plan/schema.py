"""The shape of a plan. Every scalar arrives as text and gets its type here."""

from collections.abc import Iterable, Mapping
from datetime import datetime
from functools import cached_property
from typing import Annotated, Any, Literal, get_args

from pydantic import BaseModel, ConfigDict, Field, model_validator

from config.channels import PERSONAL_CHANNELS, PHONE_CALL, PersonalChannel, StatusChannel
from policies.plan.values import (
    ANY_CASE,
    NO_REPEATS,
    NOT_YES_OR_NO,
    ONE_OR_MANY,
    ORDER_SPELLINGS,
    CapSender,
    ClockTime,
    ClockTimes,
    Day,
    Duration,
    Id,
    IdPair,
    Ids,
    Interval,
    LanguageCode,
    Line,
    Megahertz,
    Need,
    Position,
    Text,
    Texts,
    TimeZone,
    Within,
)
from policies.plan.week import WEEKDAYS, Hours, Weekdays, holds_minute

MAX_REPEATS = 10
MAX_STEPS = 200  # of a ladder, with its repeats written out
MAX_ORDER_TEXT = 160  # also of a place: these are the last to be shortened
DEFAULT_RELIEF_NOTICE = 3600.0
MUSTER = "muster"

Axis = Literal["stage", "colour", "location", "phase"]
AXES: tuple[Axis, ...] = ("stage", "colour", "location", "phase")
RANKED_AXES: tuple[Axis, ...] = ("stage", "colour", "phase")
Order = Literal["inform", "stand-by", "go"]
ORDERS: tuple[Order, ...] = get_args(Order)  # weakest first
PersonalChannels = Annotated[tuple[Annotated[PersonalChannel, ANY_CASE], ...], ONE_OR_MANY, NO_REPEATS]


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    @model_validator(mode="before")
    @classmethod
    def _empty_means_left_out(cls, value: Any) -> Any:
        if not isinstance(value, dict):
            return value
        return {key: item for key, item in value.items() if item != "" or key not in cls.model_fields}


class Labelled(Section):
    label: Line

    @model_validator(mode="before")
    @classmethod
    def _bare_label(cls, value: Any) -> Any:
        return {"label": value} if isinstance(value, str) else value


class Stage(Labelled):
    family: Line = ""  # stages are ranked only among those of their family


class FirstReportField(Labelled):
    send: bool = False


class Location(Labelled):
    area: Line = ""
    places: dict[Line, Line] = {}
    position: Position | None = None


class Role(Labelled):
    need: Need = 1
    within: Within | None = None
    concurrent: bool = False  # it serves any number of incidents at once, as a control room does
    check_in: bool = False  # someone overdue and silent stops counting
    escalation: Id = "default"
    radio: Ids = ()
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
    roles: Ids = ()


class When(Section):
    """What it leaves empty matches anything."""

    stage: Ids = ()
    colour: Ids = ()
    location: Ids = ()
    phase: Ids = ()


class CalloutWhen(When):
    days: Weekdays = ()
    hours: Hours = ()
    short: Ids = ()  # any of these roles is unfilled

    def holds_at(self, local: datetime) -> bool:
        return self.holds_on(local.weekday(), 60 * local.hour + local.minute)

    def holds_on(self, weekday: int, minute: int) -> bool:
        """The day is the calendar's, also in hours that began the evening before."""
        in_hours = any(holds_minute(hours, minute) for hours in self.hours)
        return (in_hours or not self.hours) and (not self.days or WEEKDAYS[weekday] in self.days)


class Callout(Section):
    when: CalloutWhen = CalloutWhen()
    roles: Ids
    order: Annotated[Order, ORDER_SPELLINGS] = "go"
    text: Annotated[Line, Field(max_length=MAX_ORDER_TEXT)] | None = None
    go_to: Annotated[Line, Field(max_length=MAX_ORDER_TEXT), NOT_YES_OR_NO] | None = None
    need: Need | None = None


class Step(Section):
    """Reaches a tier on some channels and waits, reports to a role, or repeats the steps above it."""

    tier: Annotated[int, Field(ge=1, le=99)] = 1
    channels: PersonalChannels = ()
    wait: Duration = 0.0
    report_to: Id | None = None
    repeat: Annotated[int, Field(ge=1, le=MAX_REPEATS)] | None = None


class RadioChannel(Section):
    kind: Annotated[Literal["tetra", "vhf", "air", "other"], ANY_CASE]
    name: Line
    mhz: Megahertz | None = None
    fallback: Id | None = None


class Patch(Section):
    join: IdPair
    by: Id | None = None
    within: Interval = 120.0
    when: When = When()


class Radio(Section):
    channels: dict[Id, RadioChannel] = {}
    initial: Ids = ()
    patches: dict[Id, Patch] = {}


class Meeting(Section):
    title: Line
    at: ClockTimes = ()
    every: Interval | None = None
    lasts: Interval = 900.0
    warn: Duration = 300.0
    roles: Ids = ()
    channels: PersonalChannels = ()
    agenda: Texts = ()
    leader: Id | None = None
    conference: bool = False
    when: When = When()


class StatusCall(Section):
    title: Line
    every: Interval
    roles: Ids
    channel: Annotated[StatusChannel, ANY_CASE] = PHONE_CALL
    answer_within: Interval = 300.0
    when: When = When()


class TestScope(Section):
    roles: Ids = ()
    channels: Annotated[PersonalChannels, Field(min_length=1)] = PERSONAL_CHANNELS
    answer_within: Interval = 1800.0


class ScheduledTest(TestScope):
    day: Day
    at: ClockTime


class Sms(Section):
    max_segments: Annotated[int, Field(ge=1, le=10)] = 4
    link: bool = False  # off by default: some carriers block texts that hold an address


Category = Annotated[
    Literal[
        "geo", "met", "safety", "security", "rescue", "fire", "health", "env", "transport", "infra", "cbrne", "other"
    ],
    ANY_CASE,
]
Urgency = Annotated[Literal["immediate", "expected", "future", "past", "unknown"], ANY_CASE]
Severity = Annotated[Literal["extreme", "severe", "moderate", "minor", "unknown"], ANY_CASE]
Certainty = Annotated[Literal["observed", "likely", "possible", "unlikely", "unknown"], ANY_CASE]


class AlertLevel(Section):
    when: When = When()
    urgency: Urgency | None = None
    severity: Severity | None = None
    certainty: Certainty | None = None


class AlertPattern(Section):
    """What it leaves empty matches anything."""

    sender: Texts = ()
    category: Annotated[tuple[Category, ...], ONE_OR_MANY] = ()
    event: Texts = ()
    urgency: Annotated[tuple[Urgency, ...], ONE_OR_MANY] = ()
    severity: Annotated[tuple[Severity, ...], ONE_OR_MANY] = ()
    certainty: Annotated[tuple[Certainty, ...], ONE_OR_MANY] = ()
    area: Texts = ()
    covers: Position | None = None


class AlertRule(Section):
    match: AlertPattern = AlertPattern()
    stage: Id
    colour: Id | None = None
    location: Id | None = None
    phase: Id | None = None
    automatic: bool = False
    stand_down_on_cancel: bool = False
    wake: bool = True


class Cap(Section):
    sender: CapSender | None = None
    sender_name: Line | None = None
    scope: Annotated[Literal["restricted", "public"], ANY_CASE] = "restricted"
    category: Annotated[tuple[Category, ...], ONE_OR_MANY, Field(min_length=1)] = ("safety",)
    event: Line | None = None
    levels: tuple[AlertLevel, ...] = ()
    rules: tuple[AlertRule, ...] = ()


DEFAULT_LADDER = (
    Step(channels=("sms", "email"), wait=120),
    Step(channels=("voice",), wait=120),
    Step(tier=2, channels=("sms", "email"), wait=120),
    Step(tier=2, channels=("voice",), wait=120),
)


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
        """A free-text location is its own label, and an unused axis has an empty one."""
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
        """With its repeats written out."""
        return self._ladders.get(self.roles[role].escalation, DEFAULT_LADDER)

    def roles_to_wake(self, role: str | None = None) -> tuple[str, ...]:
        """Who hears of an alarm about a role, or about none, in order of preference."""
        own = [step.report_to for step in self.ladder(role)] if role else []
        others = [step.report_to for ladder in self.escalations.values() for step in ladder]
        return tuple(dict.fromkeys(filter(None, (*own, self.alarms_to, *others))))

    @cached_property
    def place_keys(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys((MUSTER, *(key for one in self.locations.values() for key in one.places))))

    @cached_property
    def aid_rules(self) -> dict[int, Callout]:
        """Those that wait for a role to be short, by their places among the call-out rules."""
        return {number: rule for number, rule in enumerate(self.callouts) if rule.when.short}

    @cached_property
    def _ladders(self) -> dict[str, tuple[Step, ...]]:
        return {name: _written_out(steps) for name, steps in self.escalations.items()}


def _written_out(steps: tuple[Step, ...]) -> tuple[Step, ...]:
    ladder: tuple[Step, ...] = ()
    for step in steps:
        ladder = ladder * (1 + step.repeat) if step.repeat else (*ladder, step)
    return ladder
