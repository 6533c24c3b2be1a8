"""Setting a rehearsal up from the site's settings and roster."""

from collections.abc import Mapping
from datetime import datetime, time, timedelta
from zoneinfo import ZoneInfo

from adapters.adapter import Speed
from adapters.settings import Settings
from channels.provider import Channel
from config.channels import PERSONAL_CHANNELS, PHONE_CALL, PHONE_TEXT, SHARED_CHANNELS
from config.refusals import Invalid
from config.sentences import sentence
from dispatcher.engine.unit_of_work import UnitOfWork
from dispatcher.rehearsal.setup import Assumptions, Pace, Setup
from policies.plan.schema import Plan
from policies.plan.situation import describe
from policies.plan.week import WEEKDAYS

ASSUMED = "assumed"
USUAL_SPEEDS: dict[Channel, Speed] = {
    # What is not sent to one person's account goes over the air, through one transmitter.
    **{channel: Speed(1, 1) if channel in SHARED_CHANNELS else Speed(0, 5) for channel in PERSONAL_CHANNELS},
    PHONE_TEXT: Speed(10, 50),
    PHONE_CALL: Speed(1, 50),
}
FURTHEST = timedelta(days=366)

_DAY_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_DAYS = {name: number for names in (WEEKDAYS, _DAY_NAMES) for number, name in enumerate(names)}


def setup_for(
    work: UnitOfWork,
    settings: Settings,
    plan: Plan,
    axes: Mapping[str, str | None],
    text: str,
    drill: bool,
    assumptions: Assumptions,
    at: str = "",
) -> Setup:
    """The defaults are the plan's last stage and colour, its first location, and the present time."""
    usual = {"stage": [*plan.stages][-1:], "colour": [*plan.colours][-1:], "location": [*plan.locations][:1]}
    chosen = {**axes, **{axis: ids[0] for axis, ids in usual.items() if ids and not axes.get(axis)}}
    situation, site = describe(plan, chosen, text), work.state
    paces, url = paces_of(settings), settings.public_url
    now = _start(at.strip(), datetime.fromtimestamp(work.now, ZoneInfo(plan.timezone))) if at.strip() else work.now
    return Setup(plan, situation, drill, site.roster, site.untextable, paces, url, now, assumptions)


def _start(written: str, now: datetime) -> float:
    """The next `23:00` or `sat 23:00` in the zone of `now`, or an ISO date and time."""
    day, _, clock = written.lower().rpartition(" ")
    try:
        if ":" in clock and len(clock) <= len("HH:MM") and (not day or day in _DAYS):
            today = datetime.combine(now.date(), time.fromisoformat(clock.zfill(len("HH:MM"))), now.tzinfo)
            coming = (today + timedelta(days=days) for days in range(len(WEEKDAYS) + 1))
            return next(one for one in coming if one >= now and _DAYS.get(day) in (None, one.weekday())).timestamp()
        given = datetime.fromisoformat(written)
    except ValueError:
        raise Invalid("at", sentence("Write the day and hour like 23:00, sat 23:00 or 2027-01-16T23:00")) from None
    given = given if given.tzinfo else given.replace(tzinfo=now.tzinfo)
    if abs(given - now) > FURTHEST:
        raise Invalid("at", sentence("The day must be within {days} days of today", days=FURTHEST.days))
    return given.timestamp()


def paces_of(settings: Settings) -> tuple[Pace, ...]:
    """Returns the pace of the preferred provider on each channel."""
    preferred = {channel: senders[0] for channel, senders in settings.senders.items()}
    speeds = {channel: speed for channel, one in preferred.items() if (speed := settings.sections[one].speed(channel))}
    if preferred and not settings.simulated:
        return tuple(
            Pace(preferred[channel].name, channel, *speed, settings.sections[preferred[channel]].holds_for(channel))
            for channel, speed in speeds.items()
        )
    # A site that has no real provider yet learns more from the usual rates than from unlimited ones.
    return tuple(
        Pace(ASSUMED, channel, speeds.get(channel, usual).rate or usual.rate, usual.concurrency)
        for channel, usual in USUAL_SPEEDS.items()
    )
