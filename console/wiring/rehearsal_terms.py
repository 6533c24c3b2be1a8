"""Setting a rehearsal up from the site's settings and roster."""

from collections.abc import Mapping
from datetime import datetime, time, timedelta
from zoneinfo import ZoneInfo

from config.provider_settings import SmtpSettings, TwilioSettings
from config.refusals import Invalid
from config.settings import Settings
from dispatcher.engine.unit_of_work import UnitOfWork
from dispatcher.rehearsal.terms import Assumptions, Pace, Terms
from policies.plan.schema import Plan
from policies.plan.situation import describe
from policies.plan.week import WEEKDAYS

ASSUMED = "assumed"
FURTHEST = timedelta(days=366)

_DAY_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_DAYS = {name: number for names in (WEEKDAYS, _DAY_NAMES) for number, name in enumerate(names)}


def terms_for(
    work: UnitOfWork,
    settings: Settings,
    plan: Plan,
    axes: Mapping[str, str | None],
    text: str,
    drill: bool,
    assumptions: Assumptions,
    at: str = "",
) -> Terms:
    """What is left out is the plan's last stage and colour, at the first location, now."""
    usual = {"stage": [*plan.stages][-1:], "colour": [*plan.colours][-1:], "location": [*plan.locations][:1]}
    chosen = {**axes, **{axis: ids[0] for axis, ids in usual.items() if ids and not axes.get(axis)}}
    situation, site = describe(plan, chosen, text), work.state
    paces, url = paces_of(settings), settings.public_url
    now = _start(at.strip(), datetime.fromtimestamp(work.now, ZoneInfo(plan.timezone))) if at.strip() else work.now
    return Terms(plan, situation, drill, site.roster, frozenset(site.opted_out), paces, url, now, assumptions)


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
        raise Invalid("at", "Write the day and hour like 23:00, sat 23:00 or 2027-01-16T23:00") from None
    given = given if given.tzinfo else given.replace(tzinfo=now.tzinfo)
    if abs(given - now) > FURTHEST:
        raise Invalid("at", f"The day must be within {FURTHEST.days} days of today")
    return given.timestamp()


def paces_of(settings: Settings) -> tuple[Pace, ...]:
    """Of the provider that is preferred on each channel."""
    if settings.sandbox or not settings.channels:
        return _assumed(settings)
    paces = []
    for name in settings.sms_providers[:1]:
        section = settings.kannel if name == "kannel" else settings.twilio
        assert section
        paces.append(Pace(name, "sms", section.segments_per_second, section.concurrency))
    if settings.twilio:
        paces.append(Pace("twilio", "voice", settings.twilio.calls_per_second, settings.twilio.concurrency))
    if settings.smtp:
        paces.append(Pace("smtp", "email", settings.smtp.mails_per_second, settings.smtp.concurrency))
    return tuple(paces)


def _assumed(settings: Settings) -> tuple[Pace, ...]:
    """A site that has no real provider yet learns more from the usual rates than from none."""
    twilio, smtp = TwilioSettings.model_construct(), SmtpSettings.model_construct()  # type: ignore[call-arg]
    given = settings.sandbox or twilio
    return (
        Pace(ASSUMED, "sms", given.segments_per_second or twilio.segments_per_second, twilio.concurrency),
        Pace(ASSUMED, "voice", given.calls_per_second or twilio.calls_per_second, twilio.concurrency),
        Pace(ASSUMED, "email", smtp.mails_per_second, smtp.concurrency),
    )
