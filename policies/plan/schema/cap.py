"""How a plan's incidents are published as CAP alerts, and which of other agencies' alerts it acts on."""

from typing import Annotated, Literal

from pydantic import Field

from policies.plan.schema.axes import When
from policies.plan.schema.section import Section
from policies.plan.values import ANY_CASE, ONE_OR_MANY, CapSender, Id, Line, Position, Texts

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
    """Conditions that must all hold. One that is left empty matches anything."""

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
