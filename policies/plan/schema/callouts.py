"""Call-out rules: which roles get which order, and when."""

from datetime import datetime
from typing import Annotated, Literal, get_args

from pydantic import Field

from policies.plan.schema.axes import When
from policies.plan.schema.section import Section
from policies.plan.values import (
    NOT_YES_OR_NO,
    ORDER_SPELLINGS,
    Ids,
    Line,
    Need,
)
from policies.plan.week import WEEKDAYS, Hours, Weekdays, holds_minute

MAX_ORDER_TEXT = 160  # also the limit for a place, since an SMS shortens these two last
Order = Literal["inform", "stand-by", "go"]
ORDERS: tuple[Order, ...] = get_args(Order)  # weakest first


class CalloutWhen(When):
    days: Weekdays = ()
    hours: Hours = ()
    short: Ids = ()  # any of these roles is unfilled

    def holds_at(self, local: datetime) -> bool:
        return self.holds_on(local.weekday(), 60 * local.hour + local.minute)

    def holds_on(self, weekday: int, minute: int) -> bool:
        """Whether the rule holds at this minute. The weekday changes at midnight, also within 18:00-06:00."""
        in_hours = any(holds_minute(hours, minute) for hours in self.hours)
        return (in_hours or not self.hours) and (not self.days or WEEKDAYS[weekday] in self.days)


class Callout(Section):
    when: CalloutWhen = CalloutWhen()
    roles: Ids
    order: Annotated[Order, ORDER_SPELLINGS] = "go"
    text: Annotated[Line, Field(max_length=MAX_ORDER_TEXT)] | None = None
    go_to: Annotated[Line, Field(max_length=MAX_ORDER_TEXT), NOT_YES_OR_NO] | None = None
    need: Need | None = None
