"""The four axes that describe a situation, and conditions on them."""

from typing import Literal

from policies.plan.schema.section import Labelled, Section
from policies.plan.values import Ids, Line, Position

MUSTER = "muster"
Axis = Literal["stage", "colour", "location", "phase"]
AXES: tuple[Axis, ...] = ("stage", "colour", "location", "phase")
RANKED_AXES: tuple[Axis, ...] = ("stage", "colour", "phase")


class Stage(Labelled):
    family: Line = ""  # stages are ranked only among those of their family


class Location(Labelled):
    area: Line = ""
    places: dict[Line, Line] = {}
    position: Position | None = None


class When(Section):
    """Conditions that must all hold. One that is left empty matches anything."""

    stage: Ids = ()
    colour: Ids = ()
    location: Ids = ()
    phase: Ids = ()
