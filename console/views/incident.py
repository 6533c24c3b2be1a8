"""An incident as the API and the pages show it. A view shares nothing mutable with the incident."""

from dataclasses import dataclass
from datetime import datetime
from itertools import islice
from typing import Literal

from config.sentences import Translate
from console.views.alarms import ALARMS_SHOWN, AlarmView, alarm_view
from console.views.handovers import HandoverView, handover_views
from console.views.people import PersonView, asked, person_view
from console.views.rhythm import (
    BellView,
    MeetingView,
    RadioView,
    StatusCallView,
    bell_view,
    meeting_view,
    radio_view,
    status_call_views,
)
from console.views.role_duties import RoleDuty, duty_views
from console.views.shown_states import RoleShownAs, role_shown_as
from console.views.times import when
from console.views.units import UnitView, unit_views
from policies.plan.directives import destination, lacks_place, places_in
from policies.plan.positions import in_degrees_and_minutes
from policies.plan.schema import AXES, Order, Plan
from policies.plan.situation import Situation
from policies.state.incident import Incident, Moment
from policies.state.overview import Overview
from policies.state.role_call import ReliefState, RoleCall, RoleState

PEOPLE_SHOWN = 200


@dataclass
class RoleView:
    role: str
    label: str
    order: Order
    text: str
    go_to: str | None
    lacks_place: bool  # its order names a place that this location does not have
    need: int
    have: int
    present: int
    state: RoleState
    shown_as: RoleShownAs
    via: str | None
    concurrent: bool
    covering: bool
    mutual_aid: bool
    relief: ReliefState | None
    relief_at: datetime | None
    next_step_at: datetime | None
    filled_at: datetime | None
    manned_at: datetime | None


@dataclass
class Totals:
    """Places in the roles that go are counted apart from those that stand by. A surplus fills none."""

    places: int
    promised: int
    present: int
    stand_by_places: int
    standing_by: int


@dataclass
class IncidentSummary:
    id: str
    ref: str
    plan: str
    plan_version: int
    title: str
    status: Literal["active", "stood_down"]
    drill: bool
    test: bool
    stage: str
    colour: str | None
    location: str | None
    phase: str | None
    labels: dict[str, str]
    text: str
    position: tuple[float, float] | None
    position_text: str | None  # in degrees and minutes
    places: dict[str, str]
    requested_by: str
    first_report: dict[str, str]
    activated_at: datetime
    activated_by: str
    promised_at: datetime | None
    manned_at: datetime | None
    stood_down_at: datetime | None
    roles: list[RoleView]
    totals: Totals


@dataclass
class IncidentView(IncidentSummary):
    people: list[PersonView]
    people_total: int
    alarms: list[AlarmView]
    handovers: list[HandoverView]
    radio: RadioView
    meetings: list[MeetingView]
    bell: BellView | None
    status_calls: list[StatusCallView]
    units: list[UnitView]
    duties: list[RoleDuty]


def incident_summary(overview: Overview, plan: Plan) -> IncidentSummary:
    situation = overview.situation
    return IncidentSummary(
        id=overview.id,
        ref=overview.ref,
        plan=overview.plan,
        plan_version=overview.plan_version,
        title=plan.title,
        status=overview.status,
        drill=overview.drill,
        test=overview.test is not None,
        stage=situation.stage,
        colour=situation.colour,
        location=situation.location,
        phase=situation.phase,
        labels={axis: plan.label(axis, situation.on(axis)) for axis in AXES},
        text=situation.text,
        position=situation.position,
        position_text=in_degrees_and_minutes(*situation.position) if situation.position else None,
        places=places_in(plan, situation),
        requested_by=overview.requested_by,
        first_report=dict(overview.first_report),
        activated_at=when(overview.activated_at),
        activated_by=overview.activated_by,
        promised_at=when(overview.promised_at),
        manned_at=when(overview.manned_at),
        stood_down_at=when(overview.stood_down_at),
        roles=[_role_view(plan, situation, call) for call in overview.roles.values()],
        totals=_totals(overview, plan),
    )


def incident_view(incident: Incident, moment: Moment, translate: Translate, people: int = PEOPLE_SHOWN) -> IncidentView:
    return IncidentView(
        **vars(incident_summary(incident.overview, incident.plan)),
        people=[person_view(incident, moment, responder, translate) for responder in islice(asked(incident), people)],
        people_total=incident.muster.asked,
        alarms=[
            alarm_view(incident, moment, alarm, translate) for alarm in incident.alarms.most_pressing(ALARMS_SHOWN)
        ],
        handovers=handover_views(incident) if incident.active else [],
        radio=radio_view(incident),
        meetings=[meeting_view(incident, sitting) for sitting in incident.sittings.upcoming()],
        bell=bell_view(incident),
        status_calls=status_call_views(incident),
        units=unit_views(incident, moment),
        duties=duty_views(incident),
    )


def _totals(overview: Overview, plan: Plan) -> Totals:
    (promised, places), (standing_by, stand_by_places) = overview.places("go"), overview.places("stand-by")
    # A relayed role is only told, so nobody of it is present.
    direct = (call for call in overview.roles.values() if call.order == "go" and not plan.roles[call.role].via)
    return Totals(places, promised, sum(min(call.present, call.need) for call in direct), stand_by_places, standing_by)


def _role_view(plan: Plan, situation: Situation, call: RoleCall) -> RoleView:
    role = plan.roles[call.role]
    go_to = destination(plan, situation, call.directive)
    return RoleView(
        role=call.role,
        label=role.label,
        order=call.order,
        text=call.directive.text,
        go_to=go_to or None,
        lacks_place=lacks_place(plan, situation, call.directive),
        need=call.need,
        have=call.have,
        present=call.present,
        state=call.standing,
        shown_as=role_shown_as(call),
        via=role.via,
        concurrent=role.concurrent,
        covering=call.covering,
        mutual_aid=bool(call.aid),
        relief=call.relief,
        relief_at=when(call.relief_at),
        next_step_at=when(call.next_step_at) if call.state == "calling" or call.covering else None,
        filled_at=when(call.filled_at),
        manned_at=when(call.manned_at),
    )
