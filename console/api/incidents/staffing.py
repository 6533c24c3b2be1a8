"""Adding, releasing and relieving people by hand, and writing to them."""

from functools import partial
from typing import Self

from fastapi import APIRouter, Response
from pydantic import Field, model_validator

from config.refusals import Invalid, NotFound
from config.sentences import sentence
from console.bodies.fields import Body
from console.bodies.incidents import AddedRole
from console.views.change_effects import ChangePreview
from console.views.incident import IncidentView
from console.web.requester import Coordinator, Operator, Viewer
from policies.operations import handovers, staffing
from policies.roles import releases
from policies.state.incident import Incident, Moment
from rosters.person import Person
from rosters.sheets.people import person_id
from rosters.sheets.values import clean_email, clean_name, clean_phone

router = APIRouter(prefix="/incidents/{incident_id}", tags=["Changes"])


class AddedPerson(Body):
    """Either `person`, an id in the roster, or the `name` and the `phone` or `email` of someone who is not in it."""

    role: str | None = None
    person: str | None = None
    name: str | None = None
    phone: str | None = None
    email: str | None = None


class Release(Body):
    role: str | None = None
    person: str | None = None
    text: str = ""

    @model_validator(mode="after")
    def _one_of_them(self) -> Self:
        if bool(self.role) == bool(self.person):
            raise ValueError(sentence("give either role or person"))
        return self


class Handover(Body):
    role: str
    to: str
    from_: str | None = Field(None, alias="from", description="Not needed if one person fills the role")
    text: str = ""


class TakeOver(Body):
    person: str = Field(description="A relief who has said yes")
    from_: str | None = Field(None, alias="from", description="By default, whoever has been on duty longest")


class RoleMessage(Body):
    text: str
    roles: list[str] = Field([], description="Every called role, if empty")


@router.post("/roles", response_model=IncidentView)
async def add_role(requester: Operator, incident_id: str, body: AddedRole) -> Response:
    """Calls a role that the plan does not, or sets the order, text, place or need of one that is called."""
    return await requester.apply(incident_id, body.rule())


@router.post("/roles/preview", response_model=ChangePreview)
async def preview_role(requester: Viewer, incident_id: str, body: AddedRole) -> Response:
    """Sends nothing."""
    return await requester.preview(incident_id, body.rule())


@router.post("/roles/{role}/call-again", response_model=IncidentView)
async def call_again(requester: Operator, incident_id: str, role: str) -> Response:
    """Restarts a role's ladder for those who have not answered."""
    return await requester.apply(incident_id, partial(staffing.call_again, role=role))


@router.post("/people", response_model=IncidentView)
async def add_person(requester: Operator, incident_id: str, body: AddedPerson) -> Response:
    def rule(incident: Incident, moment: Moment) -> None:
        person = (
            _known(incident, moment, body.person) if body.person else _outsider(body, requester.hub.settings.region)
        )
        staffing.add_person(incident, moment, person, body.role)

    return await requester.apply(incident_id, rule)


@router.post("/releases", response_model=IncidentView)
async def release(requester: Operator, incident_id: str, body: Release) -> Response:
    """Sends one role or one person home while the incident goes on."""
    if body.role:
        return await requester.apply(incident_id, partial(releases.release_role, role=body.role, text=body.text))
    return await requester.apply(
        incident_id, partial(releases.release_person, person_id=body.person or "", text=body.text)
    )


@router.post("/handovers", response_model=IncidentView)
async def hand_over(requester: Operator, incident_id: str, body: Handover) -> Response:
    def rule(incident: Incident, moment: Moment) -> None:
        handovers.hand_over(incident, moment, body.role, _known(incident, moment, body.to), body.from_, body.text)

    return await requester.apply(incident_id, rule)


@router.post("/take-overs", response_model=IncidentView)
async def take_over(requester: Coordinator, incident_id: str, body: TakeOver) -> Response:
    """A relief has taken the post: they are checked in and count, and its holder is released."""
    return await requester.apply(
        incident_id, partial(handovers.record_take_over, person_id=body.person, from_id=body.from_)
    )


@router.post("/messages", response_model=IncidentView)
async def message_roles(requester: Coordinator, incident_id: str, body: RoleMessage) -> Response:
    """Goes to the roles' people, except those who have declined."""
    return await requester.apply(incident_id, partial(staffing.message_roles, roles=body.roles, text=body.text))


def _known(incident: Incident, moment: Moment, wanted_id: str) -> Person:
    responder = incident.muster.find(wanted_id)
    person = moment.roster.people.get(wanted_id) or (responder.person if responder else None)
    if person is None:
        raise NotFound(sentence("Nobody has the id {id}", id=repr(wanted_id[:80])))
    return person


def _outsider(body: AddedPerson, region: str | None) -> Person:
    if not body.name or not (body.phone or body.email):
        raise Invalid("person", sentence("Give a person's id, or a name with a phone or an email address"))
    name, phone = clean_name(body.name), clean_phone(body.phone, region) if body.phone else None
    return Person(person_id(name, phone), name, phone=phone, email=clean_email(body.email) if body.email else None)
