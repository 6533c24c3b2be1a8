"""What a plan does on a schedule: meetings, status calls and communications tests."""

from typing import Annotated

from pydantic import Field

from config.channels import PHONE_CALL, STANDARD_CHANNELS, StatusChannel
from policies.plan.schema.axes import When
from policies.plan.schema.section import PersonalChannels, Section
from policies.plan.values import ANY_CASE, ClockTime, ClockTimes, Day, Duration, Id, Ids, Interval, Line, Texts


class Meeting(Section):
    title: Line
    at: ClockTimes = ()
    every: Interval | None = None
    lasts: Interval = 900.0
    warn: Duration = 300.0
    roles: Ids = ()
    channels: PersonalChannels = ()
    agenda: Texts = ()
    leader: Id | None = None
    conference: bool = False
    when: When = When()


class StatusCall(Section):
    title: Line
    every: Interval
    roles: Ids
    channel: Annotated[StatusChannel, ANY_CASE] = PHONE_CALL
    answer_within: Interval = 300.0
    when: When = When()


class TestScope(Section):
    roles: Ids = ()
    channels: Annotated[PersonalChannels, Field(min_length=1)] = STANDARD_CHANNELS
    answer_within: Interval = 1800.0


class ScheduledTest(TestScope):
    day: Day
    at: ClockTime
