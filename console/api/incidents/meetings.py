"""The bell, and meetings."""

from dataclasses import dataclass
from functools import partial

from fastapi import APIRouter, Response
from pydantic import Field

from channels.programme_feed import programme_feed
from channels.wording.phrasebook import phrase
from config.channels import PersonalChannel
from config.refusals import Invalid
from config.sentences import sentence
from console.bodies.fields import Body, Duration, Interval
from console.views.incident import IncidentView
from console.views.rhythm import MeetingView, meeting_view
from console.views.times import moment_written
from console.web.requester import Coordinator, Viewer
from dispatcher.access.links import feed_token
from policies.rhythm import meetings
from policies.state.incident import Incident, Moment
from policies.state.sitting import Sitting

LISTED_AHEAD = 86400

router = APIRouter(prefix="/incidents/{incident_id}", tags=["Meetings"])


class Bell(Body):
    title: str | None = Field(None, description="Left out: “Important information”, in the plan's language")
    in_: Duration = Field(0, alias="in")


class Timed(Body):
    at: str | None = Field(None, description="HH:MM or an ISO date and time; in the plan's zone unless it names one")
    in_: Duration | None = Field(None, alias="in")

    def moment(self, incident: Incident, now: float) -> float:
        if (self.at is None) == (self.in_ is None):
            raise Invalid("at", sentence("Give either `at` or `in`"))
        return now + (self.in_ or 0) if self.at is None else moment_written(self.at, incident.plan.timezone, now)


class NewMeeting(Timed):
    title: str
    lasts: Interval = 900
    warn: Duration = 300
    leader: str | None = None
    agenda: list[str] = Field([], max_length=30)
    roles: list[str] = Field([])
    channels: list[PersonalChannel] = Field([])
    conference: bool = False


@dataclass
class Meetings:
    meetings: list[MeetingView]
    feed: str  # for calendar programs, which cannot send a token


@router.post("/bell", response_model=IncidentView)
async def ring_bell(requester: Coordinator, incident_id: str, body: Bell) -> Response:
    """Rings, announces, and rings again after `in`; with no delay, once. Cancel it as a meeting."""

    def rule(incident: Incident, moment: Moment) -> None:
        title = phrase(incident.plan.language, "bell.news") if body.title is None else body.title
        meetings.ring_bell(incident, moment, title=title, delay=body.in_)

    return await requester.apply(incident_id, rule)


@router.get("/meetings", response_model=Meetings)
async def list_meetings(requester: Viewer, incident_id: str) -> Response:
    """Those that have been, and those of the next 24 hours."""

    def view(incident: Incident, moment: Moment) -> Meetings:
        sittings = sorted(meetings.programme(incident, moment.now + LISTED_AHEAD), key=lambda one: one.starts_at)
        feed = f"{requester.hub.settings.public_url}/a/{feed_token(incident)}/meetings.ics"
        return Meetings([meeting_view(incident, sitting) for sitting in sittings], feed)

    return await requester.show(incident_id, view)


@router.get("/meetings.ics", response_class=Response, responses={200: {"content": {"text/calendar": {}}}})
async def meetings_as_calendar(requester: Viewer, incident_id: str) -> Response:
    feed = await requester.hub.engine.read(incident_id, partial(programme_feed, now=requester.hub.engine.clock.now()))
    return Response(feed, media_type="text/calendar")


@router.post("/meetings", response_model=IncidentView)
async def add_meeting(requester: Coordinator, incident_id: str, body: NewMeeting) -> Response:
    def rule(incident: Incident, moment: Moment) -> None:
        sitting = Sitting(0, body.title, body.moment(incident, moment.now), body.lasts, body.warn, leader=body.leader)
        sitting.agenda, sitting.roles, sitting.conference = tuple(body.agenda), tuple(body.roles), body.conference
        sitting.channels = tuple(dict.fromkeys(body.channels))
        meetings.add(incident, moment, sitting)

    return await requester.apply(incident_id, rule)


@router.post("/meetings/{meeting_id}/move", response_model=IncidentView)
async def move_meeting(requester: Coordinator, incident_id: str, meeting_id: int, body: Timed) -> Response:
    def rule(incident: Incident, moment: Moment) -> None:
        meetings.move(incident, moment, meeting_id, body.moment(incident, moment.now))

    return await requester.apply(incident_id, rule)


@router.post("/meetings/{meeting_id}/cancel", response_model=IncidentView)
async def cancel_meeting(requester: Coordinator, incident_id: str, meeting_id: int) -> Response:
    """Cancels a bell, or skips one meeting; its series goes on."""
    return await requester.apply(incident_id, partial(meetings.cancel, number=meeting_id))
