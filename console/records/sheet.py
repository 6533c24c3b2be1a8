"""A filled form. The printed page and the CSV file are both made from this, so they cannot disagree."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta

Cell = str | int | datetime | timedelta | None


@dataclass
class Table:
    title: str
    columns: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    total: Sequence[Cell] = ()
    note: str = ""
    prose: int | None = None  # the column that gets the spare width


@dataclass
class Entry:
    """A log entry on paper, where columns that are mostly empty would multiply the pages."""

    number: int
    at: datetime
    by: str
    level: str
    what: str
    quoted: list[str]  # the lines of a message or a list
    why: str
    remarks: list[str]
    happened_at: datetime | None
    struck: bool


@dataclass
class Box:
    """A post in the organisation chart."""

    label: str
    lines: list[str]
    vacant: bool
    below: list["Box"]


@dataclass
class Bar:
    """A role's way from called to filled. Positions are percentages of the picture's width."""

    label: str
    answered: float | None
    filled: float | None
    stands_by: bool


@dataclass
class Timeline:
    have: str  # SVG paths on a grid of 100 by 100
    need: str
    places: int
    clock_ticks: list[tuple[float, str]]
    events: list[tuple[float, str]]  # labelled by their numbers in the table of events
    bars: list[Bar]
    bar_ticks: list[tuple[float, timedelta]]


@dataclass
class Sheet:
    tables: list[Table]
    facts: list[tuple[str, Cell]] = field(default_factory=list)
    chart: list[Box] = field(default_factory=list)  # printed in place of the tables
    entries: list[Entry] = field(default_factory=list)  # likewise
    timeline: Timeline | None = None
