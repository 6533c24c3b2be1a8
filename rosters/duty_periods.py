"""One role's duty periods. Stored as JSON, so a new field needs a default."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Set
from datetime import datetime, timedelta
from itertools import count

from msgspec import Struct
from msgspec.structs import replace

from rosters.wall_clock import instant, wall_time


class Shift(Struct, frozen=True, array_like=True):
    """Who is on duty for a time. Like every period here, it includes its start and not its end."""

    start: float
    end: float
    people: tuple[str, ...]


class Rotation(Struct, frozen=True, omit_defaults=True):
    turns: tuple[tuple[str, ...], ...]
    start: datetime  # on the wall clock, as are both lengths
    length: float
    timezone: str
    on_for: float | None = None  # from the start of each turn; None is all of it

    def shifts(self, start: float, end: float) -> Iterator[Shift]:
        length, on_for = timedelta(seconds=self.length), timedelta(seconds=self.on_for or self.length)
        # In a repeated hour this falls short of the present turn, which the loop then reaches.
        first = (wall_time(start, self.timezone) - self.start) // length
        for turn in count(max(first, 0)):
            begins = self.start + turn * length
            on, off = instant(begins, self.timezone), instant(begins + on_for, self.timezone)
            if on > end:
                return
            if off > max(on, start):
                yield Shift(on, off, self.turns[turn % len(self.turns)])


class Calendar(Struct, frozen=True):
    """An iCalendar file or a grid, expanded when it was imported."""

    expanded: tuple[Shift, ...]  # by start
    longest: float
    until: float  # how far it was expanded

    def shifts(self, start: float, end: float) -> Iterator[Shift]:
        first = bisect_left(self.expanded, start - self.longest, key=lambda shift: shift.start)
        last = bisect_right(self.expanded, end, key=lambda shift: shift.start)
        return (shift for shift in self.expanded[first:last] if shift.end > start)


class Override(Struct, frozen=True, omit_defaults=True):
    id: str
    person: str
    start: float
    end: float
    replaces: str | None = None
    exchange: str | None = None  # shared by the two halves of an exchange of shifts


class Duty(Struct, frozen=True, omit_defaults=True):
    rotations: tuple[Rotation, ...] = ()
    calendar: Calendar | None = None
    overrides: tuple[Override, ...] = ()  # oldest first; a later one wins

    @property
    def scheduled(self) -> bool:
        return bool(self.rotations or self.calendar)

    def people_after(self, at: float) -> set[str]:
        """The ids that have a turn, or a shift or an override that ends later."""
        crews = [turn for rotation in self.rotations for turn in rotation.turns]
        crews += [shift.people for shift in (self.calendar.expanded if self.calendar else ()) if shift.end > at]
        return {one.person for one in self.overrides if one.end > at}.union(*crews)

    def without(self, ids: Set[str]) -> "Duty":
        """Their turns stay, empty, so that nobody else's move."""

        def others(people: tuple[str, ...]) -> tuple[str, ...]:
            return tuple(one for one in people if one not in ids)

        calendar = self.calendar and replace(
            self.calendar, expanded=tuple(replace(one, people=others(one.people)) for one in self.calendar.expanded)
        )
        overrides = (one for one in self.overrides if one.person not in ids)
        return replace(
            self,
            rotations=tuple(replace(one, turns=tuple(map(others, one.turns))) for one in self.rotations),
            calendar=calendar,
            overrides=tuple(replace(one, replaces=None) if one.replaces in ids else one for one in overrides),
        )

    def periods_of(self, ids: Set[str], start: float, end: float) -> list[tuple[float, float]]:
        periods = [(one.start, one.end) for one in self.shifts(start, end) if not ids.isdisjoint(one.people)]
        return sorted(periods + [(one.start, one.end) for one in self.overrides if one.person in ids])

    def shifts(self, start: float, end: float) -> Iterator[Shift]:
        """The scheduled shifts that hold any moment from `start` to `end`, both included."""
        for rotation in self.rotations:
            yield from rotation.shifts(start, end)
        if self.calendar:
            yield from self.calendar.shifts(start, end)

    def overrides_at(self, at: float) -> list[Override]:
        return [override for override in self.overrides if override.start <= at < override.end]

    def edges(self, start: float, end: float) -> set[float]:
        periods: list[Shift | Override] = [*self.shifts(start, end), *self.overrides]
        return {edge for period in periods for edge in (period.start, period.end) if start < edge < end}
