"""Changing an incident, and ending it."""

from dataclasses import dataclass
from functools import partial

from fastapi import APIRouter, Response
from pydantic import Field

from console.api.bodies import Body, Position
from console.api.desk import Operator, Viewer
from console.api.previews import Preview, preview_of
from console.api.views import PEOPLE_SHOWN, IncidentView
from policies.plan.schema import AXES
from policies.rules import changes, releasing
from policies.rules.first_report import as_sent
from policies.rules.review import review
from policies.state.incident import Incident, Moment
from policies.state.responder import Responder

router = APIRouter(prefix="/incidents/{incident_id}", tags=["Changes"])


class Change(Body):
    stage: str | None = None
    colour: str | None = None
    location: str | None = None
    phase: str | None = None
    text: str | None = None
    position: Position | None = None
    places: dict[str, str] | None = Field(None, description="Merged into those that stand; an empty one is put back")
    first_report: dict[str, str] | None = Field(None, description="Merged likewise; an empty field is taken back")

    def given(self) -> changes.Change:
        axes: dict[str, str | None] = {axis: getattr(self, axis) for axis in AXES}
        return changes.Change(axes, self.text, self.position, self.places or {}, self.first_report or {})


class StandDown(Body):
    text: str | None = None


@dataclass
class Named:
    id: str
    name: str


@dataclass
class Affected:
    roles: list[str]
    people: list[Named]
    people_total: int


@dataclass
class ChangePreview(Preview):
    added: Affected
    updated: Affected
    released: Affected


@router.post("/changes", response_model=IncidentView)
async def change_incident(desk: Operator, incident_id: str, body: Change) -> Response:
    """Newly matched roles are called, and everyone already asked gets one update. An upgrade releases nobody."""
    return await desk.apply(incident_id, partial(changes.change, given=body.given()))


@router.post("/changes/preview", response_model=ChangePreview)
async def preview_change(desk: Viewer, incident_id: str, body: Change) -> Response:
    """Sends nothing."""
    return await desk.show(incident_id, partial(change_preview, body.given(), desk.hub.settings.public_url))


@router.post("/stand-down", response_model=IncidentView)
async def stand_down(desk: Operator, incident_id: str, body: StandDown | None = None) -> Response:
    """Cancels what has not left, and tells everyone who may have been reached."""
    return await desk.apply(incident_id, partial(releasing.stand_down, text=(body and body.text) or ""), on_tests=True)


def change_preview(given: changes.Change, public_url: str, before: Incident, moment: Moment) -> ChangePreview:
    after = before.copy()
    changes.change(after, moment, given)
    review(after, moment)
    roles, people = {call.role for call in before.calls()}, {one.number for one in before.muster.everyone if one.roles}
    changed = (after.head.situation, as_sent(after)) != (before.head.situation, as_sent(before))

    def affected(was_called: bool, is_called: bool) -> Affected:
        wanted = (was_called, is_called) if changed else None
        found: list[Responder] = [
            one for one in after.muster.everyone if (one.number in people, bool(one.roles)) == wanted
        ]
        return Affected(
            [role for role in after.head.roles if (role in roles, bool(after.call(role))) == wanted],
            [Named(one.person.id, one.person.name) for one in found[:PEOPLE_SHOWN]],
            len(found),
        )

    return ChangePreview(
        **vars(preview_of(after, moment, public_url)),
        added=affected(False, True),
        updated=affected(True, True),
        released=affected(True, False),
    )
