"""The changes of shift that are under way: who is to be relieved, when, and by whom."""

from dataclasses import dataclass
from datetime import datetime
from itertools import islice, zip_longest

from console.views.people import Named, named
from console.views.times import when
from policies.people.shifts import shift_ends_at
from policies.roles.reliefs import outgoing_holders
from policies.state.incident import Incident
from policies.state.responder import Responder

HANDOVERS_SHOWN = 20  # of each role


@dataclass
class HandoverView:
    """`relief` is null until one is found, and `holder` if there are more reliefs than people to relieve."""

    role: str
    at: datetime | None
    holder: Named | None
    relief: Named | None
    relief_arrived: bool


def handover_views(incident: Incident) -> list[HandoverView]:
    """Pairs each holder with a relief as the rules would now: whoever has been on duty longest is relieved first."""
    views = []
    for call in incident.calls():
        reliefs = sorted(incident.muster.group("incoming", call.role), key=lambda one: one.answer != "arrived")
        pairs = islice(zip_longest(outgoing_holders(incident, call), reliefs), HANDOVERS_SHOWN)
        views += [_view(incident, call.role, holder, relief) for holder, relief in pairs if call.relief]
    return views


def _view(incident: Incident, role: str, holder: Responder | None, relief: Responder | None) -> HandoverView:
    due_at = relief.relief.due_at if relief and relief.relief else shift_ends_at(incident, holder) if holder else None
    has_arrived = relief is not None and relief.answer == "arrived"
    holder_named, relief_named = (named(one) if one else None for one in (holder, relief))
    return HandoverView(role, when(due_at), holder_named, relief_named, has_arrived)
