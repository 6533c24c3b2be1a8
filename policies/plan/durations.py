"""Lengths of time as planners write them: `90s`, `2m`, `1h30m`."""

import re

from config.sentences import Words, sentence
from policies.plan.findings import BadValue

LONGEST = 366 * 86400

_UNITS = (("d", 86400), ("h", 3600), ("m", 60), ("s", 1))
_SPELLINGS = ("d|days?", "h|hrs?|hours?", "m|mins?|minutes?", "s|secs?|seconds?")
PATTERN = "".join(rf"(?:([0-9]{{1,9}}(?:\.[0-9]{{1,3}})?) ?(?:{unit}) ?)?" for unit in _SPELLINGS)
_DURATION = re.compile(PATTERN)


class BadDuration(BadValue):
    def __init__(self, message: Words) -> None:
        super().__init__("duration", message)


def parse_duration(text: str) -> float:
    """Returns seconds. A bare number is refused: one planner means minutes by it and the next seconds."""
    written = " ".join(text.lower().split())
    if re.fullmatch(r"[0-9]{1,9}(\.[0-9]{1,3})?", written):
        raise BadDuration(
            sentence("'{number}' has no unit; write {number}s for seconds or {number}m for minutes", number=written)
        )
    match = _DURATION.fullmatch(written)
    if not written or not match:
        raise BadDuration(sentence("{text} is not a duration; write it like 90s, 2m or 1h30m", text=repr(text[:60])))
    seconds = sum(float(amount) * size for amount, (_, size) in zip(match.groups("0"), _UNITS, strict=True))
    if seconds > LONGEST:
        raise BadDuration(
            sentence("{text} is too long; the limit is {limit}", text=repr(written), limit=format_duration(LONGEST))
        )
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
