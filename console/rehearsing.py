"""Setting a rehearsal up from the site's settings and roster."""

from collections.abc import Mapping

from config.provider_settings import SmtpSettings, TwilioSettings
from config.settings import Settings
from dispatcher.rehearsal.terms import Assumptions, Pace, Terms
from dispatcher.work import Work
from policies.plan.schema import Plan
from policies.situation import describe

ASSUMED = "assumed"


def terms_for(
    work: Work,
    settings: Settings,
    plan: Plan,
    axes: Mapping[str, str | None],
    text: str,
    drill: bool,
    assumptions: Assumptions,
) -> Terms:
    """What is left out is the gravest stage and colour, at the first location."""
    usual = {"stage": [*plan.stages][-1:], "colour": [*plan.colours][-1:], "location": [*plan.locations][:1]}
    chosen = {**axes, **{axis: ids[0] for axis, ids in usual.items() if ids and not axes.get(axis)}}
    situation, site = describe(plan, chosen, text), work.site
    paces, url = paces_of(settings), settings.public_url
    return Terms(plan, situation, drill, site.roster, frozenset(site.opted_out), paces, url, work.now, assumptions)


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
