"""What the board and the wall show of an incident, beyond what the API gives."""

from collections import Counter
from dataclasses import dataclass

from console.api.views import IncidentView, RoleView, incident_view
from console.pages.chart import Chart, strength_chart
from policies.plan.schema import Plan
from policies.state.incident import Incident, Moment


@dataclass
class Board:
    incident: IncidentView
    plan: Plan
    places: int
    filled: int  # places
    states: Counter[str]  # people in each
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
    states = Counter[str](responder.state for responder in incident.muster.everyone)
    chart = strength_chart(incident.head, moment.now)
    return Board(view, incident.plan, places, filled, states, chart)
