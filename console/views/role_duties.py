"""The roles' duties, done and not done, as the API and the pages show them."""

from dataclasses import dataclass
from datetime import datetime

from console.views.times import when
from policies.record.duties import Duty, duties_of
from policies.state.incident import Incident


@dataclass
class RoleDuty:
    """A duty that is not `current` was done at another stage, or by a role that has been released."""

    id: str
    role: str
    text: str
    current: bool
    done: bool
    done_by: str | None
    done_at: datetime | None


def duty_views(incident: Incident) -> list[RoleDuty]:
    current = [] if incident.overview.test else duties_of(incident, (call.role for call in incident.calls()))
    shown = {duty.tick for duty in current}
    earlier = (Duty(tick.role, tick.text, tick) for tick in incident.overview.ticks if tick not in shown)
    return [*(_view(duty, True) for duty in current), *(_view(duty, False) for duty in earlier)]


def _view(duty: Duty, current: bool) -> RoleDuty:
    by, at = (duty.tick.by, duty.tick.done_at) if duty.tick else (None, None)
    return RoleDuty(duty.id, duty.role, duty.text, current, duty.tick is not None, by, when(at))
