"""The bodies that start or change an incident. The pages preview the same ones that the API carries out."""

from collections.abc import Callable
from functools import partial
from typing import Annotated

from pydantic import Field, StrictBool

from console.bodies.fields import Body, Position
from dispatcher.commands import activations
from policies.operations import changes, staffing
from policies.plan.schema import AXES, Order
from policies.plan.values import MAX_NEED, ORDER_SPELLINGS
from policies.state.incident import Incident, Moment

Rule = Callable[[Incident, Moment], object]


class Activation(Body):
    plan: str
    stage: str
    drill: StrictBool
    colour: str | None = None
    location: str | None = None
    phase: str | None = None
    text: str | None = None
    position: Position | None = None
    requested_by: str | None = None
    first_report: dict[str, str] | None = None
    places: dict[str, str] | None = Field(None, description="Those that are not where the plan has them, by key")
    proposal: str | None = Field(None, description="The id of the CAP proposal that this accepts")

    def request(self) -> activations.Activation:
        return activations.Activation(**self.model_dump(exclude_none=True, exclude={"proposal"}))


class Change(Body):
    stage: str | None = None
    colour: str | None = None
    location: str | None = None
    phase: str | None = None
    text: str | None = None
    position: Position | None = None
    places: dict[str, str] | None = Field(None, description="Merged into those that stand; an empty one is put back")
    first_report: dict[str, str] | None = Field(None, description="Merged likewise; an empty field is taken back")

    def rule(self) -> Rule:
        axes: dict[str, str | None] = {axis: getattr(self, axis) for axis in AXES}
        given = changes.Change(axes, self.text, self.position, self.places or {}, self.first_report or {})
        return partial(changes.change, given=given)


class AddedRole(Body):
    role: str
    need: Annotated[int, Field(ge=1, le=MAX_NEED, strict=True)] | None = None
    order: Annotated[Order, ORDER_SPELLINGS] | None = None
    text: str | None = Field(None, description="A short order")
    go_to: str | None = Field(None, description="A key of the location's places, other text, or `none`")

    def rule(self) -> Rule:
        return partial(staffing.add_role, **self.model_dump())
