"""The alarm of an incident that needs a bell, a patch or its alerts played, when no gateway of that kind works."""

from typing import get_args

from config.sentences import Sentence, sentence
from policies.attention import alarms
from policies.state.gateway import Gateway, GatewayKind
from policies.state.incident import Incident, Moment

KINDS: tuple[GatewayKind, ...] = get_args(GatewayKind)
BELL_NEEDED_BEFORE = 900.0  # seconds before its warning: time to mend it, or to tell people another way
NOTICED_WITHIN = 60.0  # a broker sends a last will some time after the death

_WORDS: dict[GatewayKind, Sentence] = {
    "bell": sentence("No bell is working. Announce meetings another way"),
    "patch": sentence("No gateway for radio patches is working. Check the patches by radio"),
    "alerts": sentence("No gateway that plays alerts is working. Check who was not reached"),
}


def show_missing_gateways(incident: Incident, moment: Moment) -> None:
    """Makes the incident's `gateway_down` alarms match what it needs and what works."""
    owed = _owed(incident, moment)
    for kind in KINDS:
        if kind not in owed:
            alarms.clear(incident, moment, "gateway_down", kind)
            continue
        alarm = alarms.raise_alarm(incident, moment, "gateway_down", kind, _WORDS[kind], quiet=owed[kind])
        if alarm.quiet != owed[kind]:
            alarm.quiet = owed[kind]
            incident.alarms.save(alarm)
    needed_from = _bells_needed_from(incident) if _serving(incident, moment, "bell") else ()
    incident.timers.set("gateway", "", min((at for at in needed_from if at > moment.now), default=None))


def shows_missing_gateways(incident: Incident, moment: Moment) -> bool:
    shown = {kind: alarm.quiet for kind in KINDS if (alarm := incident.alarms.open.get(("gateway_down", kind)))}
    return shown == _owed(incident, moment)


def needs_unheard_gateway(incident: Incident, moment: Moment, since: float) -> bool:
    """Whether the incident needs a gateway that has been out of reach, with the broker, since then."""
    unheard = (kind for kind in KINDS if any(one.presence == "unknown" for one in _serving(incident, moment, kind)))
    return any(_needs(incident, moment, kind, since) for kind in unheard)


def _owed(incident: Incident, moment: Moment) -> dict[GatewayKind, bool]:
    """Returns the kinds that the incident lacks, and whether each one's alarm is quiet."""
    owed = {}
    for kind in KINDS if moment.gateways else ():
        serving = _serving(incident, moment, kind)
        failed_at = [one.fault.raised_at for one in serving if one.fault]
        if serving and len(failed_at) == len(serving) and _needs(incident, moment, kind, max(failed_at)):
            owed[kind] = _is_quiet(incident, moment, kind)
    return owed


def _serving(incident: Incident, moment: Moment, kind: GatewayKind) -> list[Gateway]:
    overview = incident.overview
    of_kind = (one for one in moment.gateways.values() if kind in one.announced.kinds and not overview.test)
    return [one for one in of_kind if one.announced.drills or not overview.drill]


def _needs(incident: Incident, moment: Moment, kind: GatewayKind, since: float) -> bool:
    """A bell that went unheard still counts, so that one alarm lasts until a gateway is back."""
    match kind:
        case "patch":
            return any(patch.wanted or patch.state == "up" for patch in incident.overview.patches.values())
        case "alerts":
            return any(not incident.plan.roles[call.role].via for call in incident.calls())
        case "bell":
            rang = any(one.rang_at and one.rang_at > since - NOTICED_WITHIN for one in incident.sittings.all)
            return rang or any(at <= moment.now for at in _bells_needed_from(incident))


def _bells_needed_from(incident: Incident) -> list[float]:
    return [one.starts_at - one.warn - BELL_NEEDED_BEFORE for one in incident.sittings.all if one.upcoming]


def _is_quiet(incident: Incident, moment: Moment, kind: GatewayKind) -> bool:
    """A drill wakes nobody over gear, and of several live incidents only one does."""
    elsewhere = (other.alarms.open.get(("gateway_down", kind)) for other in moment.others(incident))
    return incident.overview.drill or any(alarm and not alarm.quiet for alarm in elsewhere)
