"""When one person is away. Stored as JSON, so a new field needs a default."""

from collections.abc import Iterable, Iterator
from datetime import datetime, time, timedelta

from msgspec import Struct
from msgspec.structs import replace

from rosters.wall_clock import instant, wall_time

DAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
WEEK = 7 * 86400
MINUTES_IN_A_DAY = 1440

Span = tuple[float, float]  # includes its start and not its end


class Spell(Struct, frozen=True):
    """One absence, between two moments."""

    id: str
    start: float
    end: float


class Weekly(Struct, frozen=True, omit_defaults=True):
    """The same hours every week, by the wall clock."""

    id: str
    days: tuple[int, ...]  # on which it starts; Monday is 0
    start: int  # minutes after midnight
    end: int  # on the next day, unless it is after `start`
    timezone: str
    paused_until: float = 0.0  # they came back early

    @property
    def minutes(self) -> int:
        return (self.end - self.start) % MINUTES_IN_A_DAY or MINUTES_IN_A_DAY

    @property
    def hours(self) -> tuple[str, str]:
        return f"{time(*divmod(self.start, 60)):%H:%M}", f"{time(*divmod(self.end, 60)):%H:%M}"

    def spans(self, start: float, end: float) -> Iterator[Span]:
        day = datetime.combine(wall_time(start, self.timezone), time()) - timedelta(days=1)
        last = wall_time(end, self.timezone) + timedelta(days=1)
        while day <= last:
            if day.weekday() in self.days:
                begins = day + timedelta(minutes=self.start)
                ends = instant(begins + timedelta(minutes=self.minutes), self.timezone)
                yield max(instant(begins, self.timezone), self.paused_until), ends
            day += timedelta(days=1)


class Absences(Struct, frozen=True, omit_defaults=True):
    spells: tuple[Spell, ...] = ()  # by start
    weekly: tuple[Weekly, ...] = ()

    @property
    def ids(self) -> list[str]:
        return [*(one.id for one in self.spells), *(one.id for one in self.weekly)]

    @property
    def fills_the_week(self) -> bool:
        """Whether the weekly hours leave no minute free."""
        starts = ((day * MINUTES_IN_A_DAY + one.start, one.minutes) for one in self.weekly for day in one.days)
        week = 7 * MINUTES_IN_A_DAY
        spans = _merged((start + shift, start + shift + minutes) for start, minutes in starts for shift in (0, week))
        return any(end - start >= week for start, end in spans)

    def spans(self, start: float, end: float) -> list[Span]:
        """The times away that hold any moment from `start` to `end`, both included. Those that touch are joined."""
        found = [(one.start, one.end) for one in self.spells]
        found += [span for one in self.weekly for span in one.spans(start, end)]
        return _merged((begins, ends) for begins, ends in found if begins <= end and ends > max(begins, start))

    def back_at(self, at: float) -> float | None:
        """When they can next be called, or None if they are not away at that moment."""
        back, horizon = at, max([at, *(one.end for one in self.spells)]) + 2 * WEEK
        while back < horizon and (holding := self.spans(back, back)):
            back = holding[0][1]
        return back if back > at else None

    def leaves_at(self, at: float) -> float | None:
        """For someone who is not away, when they next will be."""
        starts = [one.start for one in self.spells if one.start > at]
        for one in self.weekly:
            since = max(at, one.paused_until)
            starts += [begins for begins, ends in one.spans(since, since + 2 * WEEK) if at < begins < ends]
        return min(starts, default=None)

    def after_coming_back(self, at: float) -> "Absences":
        """Ends the spells that hold now, and pauses the weekly hours until they would have ended."""
        weekly = self.weekly
        if until := Absences(weekly=weekly).back_at(at):
            weekly = tuple(replace(one, paused_until=max(one.paused_until, until)) for one in weekly)
        return Absences(tuple(one for one in self.spells if one.start > at), weekly)

    def without(self, absence_id: str) -> "Absences":
        return Absences(
            tuple(one for one in self.spells if one.id != absence_id),
            tuple(one for one in self.weekly if one.id != absence_id),
        )


def _merged(spans: Iterable[Span]) -> list[Span]:
    merged: list[Span] = []
    for start, end in sorted(spans):
        if merged and start <= merged[-1][1]:
            merged[-1] = (merged[-1][0], max(merged[-1][1], end))
        else:
            merged.append((start, end))
    return merged
