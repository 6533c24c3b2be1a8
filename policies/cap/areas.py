"""Whether an alert's area is at one of our places, or is an area that an earlier message named."""

from collections.abc import Sequence

from msgspec.structs import replace

from policies.cap.alert import Area
from policies.cap.geography import Point, encloses, kilometres_between
from policies.plan.free_text import folded
from policies.plan.schema import AlertPattern


def is_at(pattern: AlertPattern, areas: Sequence[Area]) -> bool:
    """Whether the areas take in the pattern's place. Any do if it names none."""
    names = (name for area in areas for name in (area.description, *parts_of(area), *area.geocodes))
    is_named = not pattern.area or not set(map(folded, pattern.area)).isdisjoint(map(folded, names))
    return is_named and (pattern.covers is None or any(_covers(area, pattern.covers) for area in areas))


def parts_of(area: Area) -> set[str]:
    """A description is often a list of places."""
    return {name for part in area.description.replace(";", ",").split(",") if (name := folded(part))}


def completed(area: Area, earlier: Sequence[Area]) -> tuple[Area, ...]:
    """Returns the area with the earlier ones that it stands for, since a later message often gives only a name."""
    if area.polygons or area.circles:
        same = [one for one in earlier if (one.polygons, one.circles) == (area.polygons, area.circles)]
    else:
        parts, codes = parts_of(area), set(area.geocodes)
        same = [one for one in earlier if _is_within(one, parts, codes)]
    return (area, *(replace(one, is_implied=True) for one in same if one != area))


def _is_within(area: Area, parts: set[str], codes: set[str]) -> bool:
    if codes and area.geocodes:
        return codes.issuperset(area.geocodes)
    return bool(area.description) and parts >= parts_of(area)


def _covers(area: Area, point: Point) -> bool:
    in_circle = any(kilometres_between(centre, point) <= radius for centre, radius in area.circles)
    return in_circle or any(encloses(polygon, point) for polygon in area.polygons)
