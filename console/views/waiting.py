"""What each role of an incident is waiting for."""

from dataclasses import dataclass
from datetime import datetime
from itertools import islice

from console.views.times import when
from policies.plan.schema import Step
from policies.state.incident import Incident
from policies.state.role_call import RoleCall

NAMED = 2  # more people than this are only counted
SEARCHED = 500  # of a role's people, so that the cost does not grow with its size


@dataclass
class Waiting:
    unanswered: int
    names: list[str]  # of those, if they are few
    asking: Step | None  # the latest step that reached out
    then: Step | None  # None at the ladder's end
    next_arrival: datetime | None


def waiting_of(incident: Incident, call: RoleCall) -> Waiting:
    ladder, muster = incident.plan.ladder(call.role), incident.muster
    people = list(islice(muster.each(call.role), SEARCHED + 1))
    is_whole = len(people) <= SEARCHED
    asked = [one for one in people if one.is_sought and not one.unreachable and call.role not in one.dormant]
    due = (one.expected_at for one in people if one.post == call.role and one.answer == "coming")
    return Waiting(
        unanswered=len(asked) if is_whole else muster.waiting[call.role],
        names=[one.person.name for one in asked] if is_whole and len(asked) <= NAMED else [],
        asking=next((step for step in reversed(ladder[: call.step + 1]) if step.channels), None),
        then=next(iter(ladder[call.step + 1 :]), None),
        next_arrival=when(min(filter(None, due), default=None)) if is_whole and call.order == "go" else None,
    )
