"""Lengths of time as planners write them: `90s`, `2m`, `1h30m`."""

import re

from config.refusals import Invalid

LONGEST = 366 * 86400

_UNITS = (("d", 86400), ("h", 3600), ("m", 60), ("s", 1))
_SPELLINGS = ("d|days?", "h|hrs?|hours?", "m|mins?|minutes?", "s|secs?|seconds?")
_DURATION = re.compile("".join(rf"(?:([0-9]{{1,9}}(?:\.[0-9]{{1,3}})?) ?(?:{unit}) ?)?" for unit in _SPELLINGS))


class BadDuration(Invalid, ValueError):
    """Also a ValueError, so that a pydantic validator reports it against its own field."""

    def __init__(self, message: str) -> None:
        super().__init__("duration", message)


def parse_duration(text: str) -> float:
    """Seconds. A bare number is refused: one planner means minutes by it and the next seconds."""
    written = " ".join(text.lower().split())
    if re.fullmatch(r"[0-9]{1,9}(\.[0-9]{1,3})?", written):
        raise BadDuration(f"{written!r} has no unit; write {written}s for seconds or {written}m for minutes")
    match = _DURATION.fullmatch(written)
    if not written or not match:
        raise BadDuration(f"{text[:60]!r} is not a duration; write it like 90s, 2m or 1h30m")
    seconds = sum(float(amount) * size for amount, (_, size) in zip(match.groups("0"), _UNITS, strict=True))
    if seconds > LONGEST:
        raise BadDuration(f"{written!r} is too long; the limit is {format_duration(LONGEST)}")
    return round(seconds, 3)


def format_duration(seconds: float) -> str:
    """The form that `parse_duration` reads, to the millisecond: 5400 is `1h30m`."""
    left = round(abs(seconds) * 1000)
    sign = "-" if seconds < 0 and left else ""
    written = ""
    for unit, size in _UNITS[:-1]:
        amount, left = divmod(left, size * 1000)
        if amount:
            written += f"{amount}{unit}"
    if left or not written:
        written += f"{left / 1000:g}s"
    return sign + written
