"""What the board and the wall show of an incident, beyond what the API gives."""

from collections import Counter
from dataclasses import dataclass

from config.sentences import Translate
from console.views.chart import Chart, strength_chart
from console.views.incident import IncidentView, RoleView, incident_view
from console.views.people import PersonView, person_view
from console.views.shown_states import person_shown_as
from policies.attention.outages import has_failed_role
from policies.people.commitments import exclusive_roles
from policies.plan.schema import MUSTER, ORDERS, Plan
from policies.state.incident import Incident, Moment
from policies.state.responder import Responder

NOT_COUNTED_SHOWN = 6


@dataclass
class Board:
    incident: IncidentView
    plan: Plan
    states: Counter[str]  # people by what they are shown as, less those who are not counted
    not_counted: list[PersonView]
    not_counted_total: int
    in_doubt: list[PersonView]  # of those who had said yes
    in_doubt_total: int
    cut_off: set[str]  # unfilled roles with people whom a failing provider has not reached
    asked_to_stand_by: set[str]  # of the people whom its alarms name
    movable_places: list[str]  # by key: those that it has, and those that its roles lack
    chart: Chart

    @property
    def missing_first(self) -> list[RoleView]:
        states = ("unfilled", "calling", "filled", "informed", "released")

        def rank(role: RoleView) -> tuple[int, int, bool]:
            return states.index(role.state), -ORDERS.index(role.order), role.relief is None

        return sorted(self.incident.roles, key=rank)

    @property
    def strongest_first(self) -> list[RoleView]:
        """Sorts the called roles by order alone, so that a tile on the wall moves only when its order changes."""
        called = (role for role in self.incident.roles if role.state != "released")
        return sorted(called, key=lambda role: -ORDERS.index(role.order))

    def roles_on(self, channel: str) -> list[str]:
        assignments = self.incident.radio.assignments
        return [self.plan.roles[role].label for role, channels in assignments.items() if channel in channels]


def board_of(incident: Incident, moment: Moment, translate: Translate) -> Board:
    view = incident_view(incident, moment, translate, people=0)
    left_out = [one for one in incident.muster.everyone if _is_left_out(incident, one)] if incident.active else []
    left_out.sort(key=lambda one: one.not_counted is None)
    in_doubt = [one for one in incident.muster.everyone if _is_in_doubt(one)] if incident.active else []
    states = Counter[str](person_shown_as(incident, one) for one in incident.muster.everyone if one.roles)
    states.subtract(person_shown_as(incident, one) for one in left_out)
    named = (incident.muster.find(alarm.person) for alarm in view.alarms if alarm.person)
    wanted = (call.directive.go_to for call in incident.calls() if call.directive.go_to in incident.plan.place_keys)
    short = (alarm.role for alarm in view.alarms if alarm.kind == "role_unfilled" and alarm.role)
    return Board(
        incident=view,
        plan=incident.plan,
        states=states,
        not_counted=[person_view(incident, moment, one, translate) for one in left_out[:NOT_COUNTED_SHOWN]],
        not_counted_total=len(left_out),
        in_doubt=[person_view(incident, moment, one, translate) for one in in_doubt[:NOT_COUNTED_SHOWN]],
        in_doubt_total=len(in_doubt),
        cut_off={role for role in short if has_failed_role(incident, moment, role)},
        asked_to_stand_by={one.person.id for one in named if one and one.order == "stand-by"},
        movable_places=list(dict.fromkeys((MUSTER, *view.places, *wanted))),
        chart=strength_chart(incident.overview, moment.now),
    )


def _is_in_doubt(responder: Responder) -> bool:
    return responder.doubt is not None and responder.said_yes and bool(responder.roles) and not responder.left_for


def _is_left_out(incident: Incident, responder: Responder) -> bool:
    """Whether this person's yes fills no place, or another incident has them. People in doubt are listed apart."""
    if responder.committed_to and responder.is_awaited and incident.live:
        return bool(exclusive_roles(incident, responder))
    return responder.not_counted not in (None, "doubt")
