"""The alarm of an incident that needs a bell, a patch or its alerts played, when no gateway for that works."""

from typing import NamedTuple

from config.sentences import Sentence, sentence
from policies.attention import alarms
from policies.state.gateway import Gateway, GatewayKind
from policies.state.incident import Incident, Moment

BELL_NEEDED_BEFORE = 900.0  # seconds before its warning: time to mend it, or to tell people another way
NOTICED_WITHIN = 60.0  # a broker sends a last will some time after the death

_WORDS: dict[GatewayKind, Sentence] = {
    "bell": sentence("No bell is working. Announce meetings another way"),
    "patch": sentence("No gateway for radio patches is working. Check the patches by radio"),
    "alerts": sentence("No gateway that plays alerts is working. Check who was not reached"),
}


class Job(NamedTuple):
    """What gateways can stand in for each other at."""

    kind: GatewayKind
    role: str = ""  # for the alerts of a role that some gateway names

    @property
    def subject(self) -> str:
        return f"{self.kind}/{self.role}" if self.role else self.kind


def show_missing_gateways(incident: Incident, moment: Moment) -> None:
    """Makes the incident's `gateway_down` alarms match what it needs and what works."""
    owed = _owed(incident, moment)
    for subject in sorted(_shown(incident).keys() - {job.subject for job in owed}):
        alarms.clear(incident, moment, "gateway_down", subject)
    for job, quiet in owed.items():
        alarm = alarms.raise_alarm(incident, moment, "gateway_down", job.subject, _words(incident, job), quiet=quiet)
        if alarm.quiet != quiet:
            alarm.quiet = quiet
            incident.alarms.save(alarm)
    needed_from = _bells_needed_from(incident) if _serving(incident, moment, Job("bell")) else ()
    incident.timers.set("gateway", "", min((at for at in needed_from if at > moment.now), default=None))


def shows_missing_gateways(incident: Incident, moment: Moment) -> bool:
    return _shown(incident) == {job.subject: quiet for job, quiet in _owed(incident, moment).items()}


def needs_unheard_gateway(incident: Incident, moment: Moment, since: float) -> bool:
    """Whether the incident needs a gateway that has been out of reach, with the broker, since then."""
    return any(
        any(one.presence == "unknown" for one in _serving(incident, moment, job))
        and _needs(incident, moment, job.kind, since)
        for job in _jobs(incident, moment)
    )


def _shown(incident: Incident) -> dict[str, bool]:
    return {subject: alarm.quiet for (kind, subject), alarm in incident.alarms.open.items() if kind == "gateway_down"}


def _owed(incident: Incident, moment: Moment) -> dict[Job, bool]:
    """Returns the jobs that the incident lacks a gateway for, and whether each one's alarm is quiet."""
    owed = {}
    for job in _jobs(incident, moment) if moment.gateways else ():
        serving = _serving(incident, moment, job)
        failed_at = [fault.raised_at for one in serving if (fault := one.fault_in(job.kind))]
        if serving and len(failed_at) == len(serving) and _needs(incident, moment, job.kind, max(failed_at)):
            owed[job] = _is_quiet(incident, moment, job)
    return owed


def _jobs(incident: Incident, moment: Moment) -> list[Job]:
    """The called roles that no gateway names share one job, since the same gateways play them all."""
    named = {role for one in moment.gateways.values() for role in one.announced.roles}
    called = (call.role for call in incident.calls() if not incident.plan.roles[call.role].via)
    alerts = dict.fromkeys(Job("alerts", role if role in named else "") for role in called)
    return [Job("bell"), Job("patch"), *alerts]


def _words(incident: Incident, job: Job) -> Sentence:
    if not job.role:
        return _WORDS[job.kind]
    return sentence(
        "No gateway that plays alerts for {role} is working. Check who was not reached", role=incident.label(job.role)
    )


def _serving(incident: Incident, moment: Moment, job: Job) -> list[Gateway]:
    overview = incident.overview
    of_kind = (one for one in moment.gateways.values() if job.kind in one.announced.kinds and not overview.test)
    for_job = (one for one in of_kind if job.kind != "alerts" or one.announced.plays(job.role))
    return [one for one in for_job if one.announced.drills or not overview.drill]


def _needs(incident: Incident, moment: Moment, kind: GatewayKind, since: float) -> bool:
    """A bell that went unheard still counts, so that one alarm lasts until a gateway is back."""
    match kind:
        case "patch":
            return any(patch.wanted or patch.state == "up" for patch in incident.overview.patches.values())
        case "alerts":
            return True  # only a called role makes it a job
        case "bell":
            rang = any(one.rang_at and one.rang_at > since - NOTICED_WITHIN for one in incident.sittings.all)
            return rang or any(at <= moment.now for at in _bells_needed_from(incident))


def _bells_needed_from(incident: Incident) -> list[float]:
    return [one.starts_at - one.warn - BELL_NEEDED_BEFORE for one in incident.sittings.all if one.upcoming]


def _is_quiet(incident: Incident, moment: Moment, job: Job) -> bool:
    """A drill wakes nobody over gear, and of several live incidents only one does."""
    elsewhere = (other.alarms.open.get(("gateway_down", job.subject)) for other in moment.others(incident))
    return incident.overview.drill or any(alarm and not alarm.quiet for alarm in elsewhere)
