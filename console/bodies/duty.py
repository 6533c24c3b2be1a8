"""Request bodies about duty. People are given by id or by full name."""

from typing import Annotated, Literal

from pydantic import Field

from console.bodies.fields import Body


class NewRotation(Body):
    turns: list[list[str]] = Field(description="The people of each turn, in order")
    start: str = Field(description="Local start of the first turn, such as 2027-01-04T08:00")
    length: str = Field(description="Of a turn, such as 7d")
    on_for: str | None = Field(None, description="On duty for only this long from the start of each turn")
    timezone: str | None = None


class NewOverride(Body):
    person: str
    from_: str | None = Field(None, alias="from", description="Now, if left out")
    to: str
    replaces: str | None = None
    timezone: str | None = None


class _Edit(Body):
    revision: str | None = Field(None, description="The role's, as last read. If it has changed since: 409")
    timezone: str | None = None


class _Entry(_Edit):
    id: str | None = Field(None, description="Of the entry that this replaces. A rotation's is its place, from 0")


class RotationEdit(NewRotation, _Entry):
    edit: Literal["rotation"]


class CoverEdit(NewOverride, _Entry):
    edit: Literal["cover"]


class OwnShift(Body):
    person: str
    from_: str = Field(alias="from")
    to: str


class ExchangeEdit(_Edit):
    edit: Literal["exchange"]
    first: OwnShift
    second: OwnShift


class AbsenceEdit(_Entry):
    edit: Literal["absence"]
    person: str
    from_: str | None = Field(None, alias="from", description="Now, if left out")
    until: str


class WeeklyEdit(_Entry):
    edit: Literal["weekly"]
    person: str
    days: list[str] = Field([], max_length=7)
    from_: str = Field(alias="from", description="Such as 22:00")
    to: str


class Removal(_Edit):
    edit: Literal["remove"]
    what: Literal["rotation", "swap", "absence", "calendar"]
    id: str = ""


Edit = Annotated[
    RotationEdit | CoverEdit | ExchangeEdit | AbsenceEdit | WeeklyEdit | Removal, Field(discriminator="edit")
]
