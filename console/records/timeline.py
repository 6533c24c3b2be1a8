"""The report's picture: places filled over the whole incident, and each role's time to fill.

The roles have an axis of their own, since their minutes would vanish beside an incident that lasts for days.
"""

import math
from collections.abc import Sequence
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from console.records.measures import RoleResult
from console.records.sheet import Bar, Timeline
from policies.state.incident import Incident

MOST_BARS = 36  # what fits on the first page
MOST_TICKS = 6
EVENT_SPACING = 5  # percent of the width; closer events share a label
_STEPS = (1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600, 43200)


def timeline(incident: Incident, now: float, roles: list[RoleResult], events: Sequence[float]) -> Timeline:
    overview = incident.overview
    start = overview.activated_at
    span = max((overview.stood_down_at or now) - start, 1)
    places = max((need for _, _, need in overview.strength), default=0) or 1

    def across(at: float) -> float:
        return round(min(100 * (at - start) / span, 100), 2)

    def line(column: int) -> str:
        heights = [(across(point[0]), 100 - 100 * point[column] / places) for point in overview.strength] or [(0, 100)]
        return f"M0 {heights[0][1]:.2f}" + "".join(f"H{max(x, 0)}V{y:.2f}" for x, y in heights) + "H100"

    ticks = [(across(at), label) for at, label in _clock_ticks(start, span, ZoneInfo(incident.plan.timezone))]
    asked = [role for role in roles if role.order != "inform"]
    return Timeline(line(1), line(2), places, ticks, _labelled([across(at) for at in events]), *_bars(asked))


def _step(span: float) -> int:
    return next((step for step in _STEPS if span / step <= MOST_TICKS), 86400 * math.ceil(span / MOST_TICKS / 86400))


def _clock_ticks(start: float, span: float, zone: ZoneInfo) -> list[tuple[float, str]]:
    step = _step(span)
    form = "%H:%M:%S" if step < 60 else "%H:%M" if span < 86400 else "%m-%d %H:%M"
    offset = (datetime.fromtimestamp(start, zone).utcoffset() or timedelta()).total_seconds()
    first = start + -(start + offset) % step
    moments = (round(first + step * count) for count in range(math.floor((start + span - first) / step) + 1))
    return [(at, datetime.fromtimestamp(at, zone).strftime(form)) for at in moments]


def _labelled(positions: list[float]) -> list[tuple[float, str]]:
    marks: list[tuple[float, str]] = []
    leader = 0
    for number, position in enumerate(positions, 1):
        if marks and position - marks[leader][0] < EVENT_SPACING:
            marks[leader] = (marks[leader][0], f"{leader + 1}–{number}")
            marks.append((position, ""))
        else:
            leader = len(marks)
            marks.append((position, str(number)))
    return marks


def _bars(roles: list[RoleResult]) -> tuple[list[Bar], list[tuple[float, timedelta]]]:
    """Returns the roles' bars and their axis. Roles that were never filled come first, and then the slowest."""
    slowest = sorted(roles, key=lambda role: -math.inf if role.seconds_to_fill is None else -role.seconds_to_fill)
    shown = slowest[:MOST_BARS]
    longest = max((max(role.seconds_to_fill or 0, role.seconds_to_first_answer or 0) for role in shown), default=0)
    step = _step(longest or 60)
    span = step * (math.floor(longest / step) + 1)

    def across(seconds: float | None) -> float | None:
        return None if seconds is None else round(100 * seconds / span, 2)

    bars = [
        Bar(role.label, across(role.seconds_to_first_answer), across(role.seconds_to_fill), role.order == "stand-by")
        for role in shown
    ]
    return bars, [(100 * at / span, timedelta(seconds=at)) for at in range(0, span + 1, step)]
