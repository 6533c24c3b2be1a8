"""Units as the API and the pages show them."""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from console.views.times import when
from policies.plan.schema import Order
from policies.state.incident import Incident, Moment
from policies.state.unit import UnitRecord, UnitStatus
from policies.units import crews


@dataclass
class Lacking:
    role: str
    label: str
    reason: Literal["short", "informed", "released", "not_called"]
    have: int
    need: int


@dataclass
class UnitView:
    """`involved`: one of its roles is called, or it has reported. `committed_to`: the live incident that has it."""

    id: str
    label: str
    kind: str
    call_sign: str
    roles: list[str]
    involved: bool
    crewed: bool
    lacking: list[Lacking]
    order: Order | None
    size: int | None
    status: UnitStatus | None
    displaced: bool
    committed_to: str | None
    status_there: UnitStatus | None
    left_for: str | None
    reported_at: datetime | None
    checked_in_at: datetime | None
    on_scene_at: datetime | None
    checked_out_at: datetime | None


def unit_views(incident: Incident, moment: Moment) -> list[UnitView]:
    return [] if incident.overview.test else [_unit_view(incident, moment, unit) for unit in crews.units_of(incident)]


def _unit_view(incident: Incident, moment: Moment, unit: UnitRecord) -> UnitView:
    others = crews.elsewhere(incident, moment, unit) if incident.active else ()
    ref, status_there = next(
        ((one.overview.ref, there.status) for one, there in others if there.is_at_work), (None, None)
    )
    order = crews.crew_order(incident, unit)
    return UnitView(
        id=unit.id,
        label=unit.label,
        kind=unit.kind,
        call_sign=unit.call_sign,
        roles=list(crews.crew_roles(incident, unit)),
        involved=order is not None or unit.status is not None,
        crewed=crews.is_crewed(incident, unit),
        lacking=[
            Lacking(one.role, incident.label(one.role), one.reason, one.have, one.need)
            for one in crews.lacks(incident, unit)
        ],
        order=order,
        size=unit.size,
        status=unit.status,
        displaced=unit.displaced,
        committed_to=ref,
        status_there=status_there,
        left_for=unit.left_for,
        reported_at=when(unit.reported_at),
        checked_in_at=when(unit.checked_in_at),
        on_scene_at=when(unit.on_scene_at),
        checked_out_at=when(unit.checked_out_at),
    )
