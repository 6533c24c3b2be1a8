"""When something that follows the wall clock next happens. APScheduler's triggers find the times; timers fire them."""

from collections.abc import Iterable
from datetime import datetime, time, timedelta
from zoneinfo import ZoneInfo

from apscheduler.triggers.cron import CronTrigger


def next_time(times: Iterable[time], zone: str, after: float, day: str = "") -> float:
    """The first of these times of day after a moment. `day` is a weekday such as `tue`, or `1st tue` of the month."""
    days = {"day" if " " in day else "day_of_week": day} if day else {}
    triggers = (CronTrigger(hour=at.hour, minute=at.minute, timezone=ZoneInfo(zone), **days) for at in times)
    return min(_first_after(trigger, after) for trigger in triggers)


def _first_after(trigger: CronTrigger, after: float) -> float:
    """Asks the trigger from each midnight, so that it fires exactly once a day, also when daylight saving changes."""
    date = datetime.fromtimestamp(after, trigger.timezone).date()
    while True:
        fires_at: datetime = trigger.get_next_fire_time(None, datetime.combine(date, time(), trigger.timezone))
        if fires_at.timestamp() > after:
            return fires_at.timestamp()
        date = fires_at.date() + timedelta(days=1)
