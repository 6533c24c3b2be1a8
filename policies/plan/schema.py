"""The shape of a plan. Every scalar arrives as text and gets its type here."""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field, model_validator

from policies.plan.values import ClockTime, Duration, Id, Ids, LanguageCode, Need, Position, Texts, TimeZone

Axis = Literal["stage", "colour", "location", "phase"]
AXES: tuple[Axis, ...] = ("stage", "colour", "location", "phase")
RANKED_AXES: tuple[Axis, ...] = ("stage", "colour", "phase")
PersonalChannel = Literal["sms", "email", "voice"]


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class Labelled(Section):
    label: str

    @model_validator(mode="before")
    @classmethod
    def _bare_label(cls, value: Any) -> Any:
        return {"label": value} if isinstance(value, str) else value


class Location(Labelled):
    places: dict[str, str] = {}
    position: Position | None = None


class Role(Labelled):
    need: Need = 1
    within: Duration | None = None
    escalation: Id = "default"
    radio: Ids = ()
    duties: dict[Id, Texts] = {}
    via: Id | None = None
    covers: Ids = ()
    reports_to: Id | None = None


class When(Section):
    """What it leaves empty matches anything."""

    stage: Ids = ()
    colour: Ids = ()
    location: Ids = ()
    phase: Ids = ()


class Callout(Section):
    when: When = When()
    roles: Ids


class Step(Section):
    """Either reaches a tier on some channels and waits, or reports to a role."""

    tier: Annotated[int, Field(ge=1)] = 1
    channels: tuple[PersonalChannel, ...] = ()
    wait: Duration = 0
    report_to: Id | None = None


class RadioChannel(Section):
    kind: Literal["tetra", "vhf", "air", "other"]
    name: str
    mhz: float | None = None


class Patch(Section):
    join: tuple[Id, Id]
    by: Id | None = None
    within: Duration = 120
    when: When = When()


class Radio(Section):
    channels: dict[Id, RadioChannel] = {}
    initial: Ids = ()
    patches: dict[Id, Patch] = {}


class Meeting(Section):
    title: str
    at: tuple[ClockTime, ...] = ()
    every: Duration | None = None
    lasts: Duration = 900
    warn: Duration = 300
    roles: Ids = ()
    channels: tuple[PersonalChannel, ...] = ()
    agenda: Texts = ()
    when: When = When()


class StatusCall(Section):
    title: str
    every: Duration
    roles: Ids
    channel: Literal["voice", "sms"] = "voice"
    answer_within: Duration = 300
    when: When = When()


class Sms(Section):
    max_segments: Annotated[int, Field(ge=1, le=10)] = 4
    link: bool = False  # off by default: some carriers block texts that hold an address


DEFAULT_LADDER = (
    Step(channels=("sms", "email"), wait=120),
    Step(channels=("voice",), wait=120),
    Step(tier=2, channels=("sms", "email"), wait=120),
    Step(tier=2, channels=("voice",), wait=120),
)


class Plan(Section):
    id: Id
    title: str
    language: LanguageCode = "en"
    timezone: TimeZone = "UTC"
    stages: Annotated[dict[Id, Labelled], Field(min_length=1)]
    colours: dict[Id, Labelled] = {}
    phases: dict[Id, Labelled] = {}
    locations: dict[Id, Location] = {}
    roles: dict[Id, Role]
    callouts: tuple[Callout, ...]
    escalations: dict[Id, tuple[Step, ...]] = {}
    radio: Radio = Radio()
    meetings: dict[Id, Meeting] = {}
    status_calls: dict[Id, StatusCall] = {}
    sms: Sms = Sms()
    messages: dict[str, str] = {}

    def options(self, axis: Axis) -> dict[str, Labelled] | dict[str, Location]:
        """The values of an axis, mildest first."""
        if axis == "location":
            return self.locations
        return {"stage": self.stages, "colour": self.colours, "phase": self.phases}[axis]

    def label(self, axis: Axis, value: str | None) -> str:
        """A free-text location is its own label, and an unused axis has an empty one."""
        option = self.options(axis).get(value or "")
        return option.label if option else value or ""

    def ladder(self, role: str) -> tuple[Step, ...]:
        return self.escalations.get(self.roles[role].escalation, DEFAULT_LADDER)
