"""What the board and the wall show of an incident, beyond what the API gives."""

from collections import Counter
from dataclasses import dataclass

from console.api.people import PersonView, person_view
from console.api.views import IncidentView, RoleView, incident_view
from console.pages.chart import Chart, strength_chart
from policies.plan.schema import Plan
from policies.rules.commitments import exclusive_roles
from policies.rules.outages import has_failed_role
from policies.state.incident import Incident, Moment
from policies.state.responder import Responder

NOT_COUNTED_SHOWN = 6


@dataclass
class Board:
    incident: IncidentView
    plan: Plan
    places: int
    filled: int  # places that are promised
    present: int  # and of those, manned
    states: Counter[str]  # people in each, less those who are not counted
    not_counted: list[PersonView]
    not_counted_total: int
    in_doubt: list[PersonView]  # of those who had said yes
    in_doubt_total: int
    cut_off: set[str]  # unfilled roles with people whom a failing provider has not reached
    chart: Chart

    @property
    def missing_first(self) -> list[RoleView]:
        order = ("unfilled", "calling", "filled", "released")
        return sorted(self.incident.roles, key=lambda role: order.index(role.state))

    def roles_on(self, channel: str) -> list[str]:
        assignments = self.incident.radio.assignments
        return [self.plan.roles[role].label for role, channels in assignments.items() if channel in channels]


def board_of(incident: Incident, moment: Moment) -> Board:
    view, (filled, places) = incident_view(incident, moment, people=0), incident.head.places()
    left_out = [one for one in incident.muster.everyone if _is_left_out(incident, one)] if incident.active else []
    left_out.sort(key=lambda one: one.not_counted is None)
    in_doubt = [one for one in incident.muster.everyone if _is_in_doubt(one)] if incident.active else []
    states = Counter[str](one.state for one in incident.muster.everyone) - Counter(one.state for one in left_out)
    short = (alarm.role for alarm in view.alarms if alarm.kind == "role_unfilled" and alarm.role)
    return Board(
        incident=view,
        plan=incident.plan,
        places=places,
        filled=filled,
        present=places_manned(incident),
        states=states,
        not_counted=[person_view(incident, moment, one) for one in left_out[:NOT_COUNTED_SHOWN]],
        not_counted_total=len(left_out),
        in_doubt=[person_view(incident, moment, one) for one in in_doubt[:NOT_COUNTED_SHOWN]],
        in_doubt_total=len(in_doubt),
        cut_off={role for role in short if has_failed_role(incident, moment, role)},
        chart=strength_chart(incident.head, moment.now),
    )


def places_manned(incident: Incident) -> int:
    """A relayed role is only told, so nobody of it is present."""
    return sum(min(call.present, call.need) for call in incident.calls() if not incident.plan.roles[call.role].via)


def _is_in_doubt(responder: Responder) -> bool:
    return responder.doubt is not None and responder.said_yes and bool(responder.roles) and not responder.left_for


def _is_left_out(incident: Incident, responder: Responder) -> bool:
    """Their yes fills no place, or another incident has them. Those in doubt have a list of their own."""
    if responder.committed_to and responder.is_awaited and incident.live:
        return bool(exclusive_roles(incident, responder))
    return responder.not_counted not in (None, "doubt")
