"""Radio channels, and the patches that join them."""

from typing import Annotated, Literal

from policies.plan.schema.axes import When
from policies.plan.schema.section import Section
from policies.plan.values import ANY_CASE, Id, IdPair, Ids, Interval, Line, Megahertz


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
