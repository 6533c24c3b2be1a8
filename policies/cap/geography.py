"""Whether a point lies in an alert's area."""

import math
from collections.abc import Sequence
from itertools import pairwise

Point = tuple[float, float]  # latitude and longitude, in degrees

EARTH_RADIUS_KM = 6371.0


def kilometres_between(one: Point, other: Point) -> float:
    north, east, other_north, other_east = map(math.radians, (*one, *other))
    along = math.sin((other_north - north) / 2) ** 2
    across = math.cos(north) * math.cos(other_north) * math.sin((other_east - east) / 2) ** 2
    return 2 * EARTH_RADIUS_KM * math.asin(min(math.sqrt(along + across), 1))


def encloses(polygon: Sequence[Point], point: Point) -> bool:
    """Each side takes the short way round, so a polygon may straddle the 180th meridian."""
    ring = [polygon[0]]
    for north, east in (*polygon[1:], polygon[0]):
        ring.append((north, ring[-1][1] + (east - ring[-1][1] + 180) % 360 - 180))
    return any(_crossings(ring, point[0], point[1] + turn) % 2 for turn in (-360, 0, 360))


def _crossings(ring: Sequence[Point], north: float, east: float) -> int:
    """How many sides lie due east of the point."""
    return sum(
        east < from_east + (to_east - from_east) * (north - from_north) / (to_north - from_north)
        for (from_north, from_east), (to_north, to_east) in pairwise(ring)
        if (from_north > north) != (to_north > north)
    )
