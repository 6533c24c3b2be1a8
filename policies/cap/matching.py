"""Which of a plan's rules an alert meets, and the situation that it then describes."""

from collections.abc import Iterable

from msgspec import Struct

from policies.cap.alert import Alert, Area, Info
from policies.cap.geography import Point, encloses, kilometres_between
from policies.plan.free_text import MAX_TEXT, folded, operator_text
from policies.plan.schema import AXES, AlertPattern, AlertRule, Plan
from policies.plan.situation import MAX_FREE_LOCATION, Situation, describe


class Match(Struct, frozen=True):
    rule: AlertRule
    situation: Situation
    agency: str
    expires: float | None


def match(plan: Plan, alert: Alert, now: float) -> Match | None:
    """Returns the first rule that a part of the alert still in force meets.

    Words in the plan's language are preferred.
    """
    in_force = [info for info in alert.infos if not info.is_over(now)]
    in_force.sort(key=lambda info: info.language.partition("-")[0].lower() != plan.language)
    for rule in plan.cap.rules:
        for info in in_force:
            if _meets(rule.match, alert.sender, info):
                told = next(other for other in in_force if _is_translation(other, info))
                agency = clipped(told.sender_name or alert.sender, 200)
                return Match(rule, _situation(plan, rule, told), agency, info.expires)
    return None


def clipped(text: str, limit: int) -> str:
    """Returns an agency's words as one line, cut to the limit. Too many words are no reason to refuse a warning."""
    line = operator_text(" ".join(text.split())[: 4 * limit], limit=12 * limit)
    return line if len(line) <= limit else f"{line[: limit - 3]}..."


def _meets(pattern: AlertPattern, sender: str, info: Info) -> bool:
    return (
        _is_one_of(pattern.sender, [sender])
        and _is_one_of(pattern.category, info.categories)
        and _is_one_of(pattern.event, [info.event, *info.event_codes])
        and _is_one_of(pattern.urgency, [info.urgency])
        and _is_one_of(pattern.severity, [info.severity])
        and _is_one_of(pattern.certainty, [info.certainty])
        and _is_one_of(pattern.area, (name for area in info.areas for name in _names(area)))
        and (pattern.covers is None or any(_covers(area, pattern.covers) for area in info.areas))
    )


def _is_one_of(wanted: tuple[str, ...], given: Iterable[str]) -> bool:
    return not wanted or not set(map(folded, wanted)).isdisjoint(map(folded, given))


def _names(area: Area) -> list[str]:
    """A description is often a list of places."""
    return [area.description, *area.description.replace(";", ",").split(","), *area.geocodes]


def _covers(area: Area, point: Point) -> bool:
    in_circle = any(kilometres_between(centre, point) <= radius for centre, radius in area.circles)
    return in_circle or any(encloses(polygon, point) for polygon in area.polygons)


def _is_translation(other: Info, info: Info) -> bool:
    """Whether `other` is `info` itself, or says the same of the same place in another language."""

    def facts(one: Info) -> object:
        places = [(area.geocodes, area.polygons, area.circles) for area in one.areas]
        return one.categories, one.event_codes, one.urgency, one.severity, one.certainty, places

    is_placed = any(area.geocodes or area.polygons or area.circles for area in info.areas)
    return other is info or (is_placed and other.language != info.language and facts(other) == facts(info))


def _situation(plan: Plan, rule: AlertRule, info: Info) -> Situation:
    axes: dict[str, str | None] = {axis: getattr(rule, axis) for axis in AXES}
    if not plan.locations:
        axes["location"] = clipped(", ".join(area.description for area in info.areas), MAX_FREE_LOCATION)
    headline = info.headline or info.event
    stop = "." if headline[-1:] not in ".!?:" and info.instruction else ""
    return describe(plan, axes, clipped(f"{headline}{stop} {info.instruction}", MAX_TEXT))
