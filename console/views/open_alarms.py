"""Every open alarm in one list: the site's own, and those of active incidents."""

from dataclasses import dataclass

from config.sentences import Translate
from console.views.alarms import ALARMS_SHOWN, AlarmView, alarm_view, fault_view
from dispatcher.engine.unit_of_work import UnitOfWork
from policies.attention import outages, presence
from policies.state.alarm import RANKS, Alarm
from policies.state.incident import Incident


@dataclass
class ListedAlarm(AlarmView):
    key: str
    incident: str | None
    ref: str | None
    drill: bool
    of_site: bool


@dataclass
class AlarmList:
    alarms: list[ListedAlarm]


def site_alarms(work: UnitOfWork, translate: Translate) -> list[ListedAlarm]:
    """Returns the alarms that belong to the site and not to one active incident. Every page shows them."""
    shared: dict[tuple[str, str], tuple[Incident, Alarm]] = {}
    own = []
    for incident in work.state.incidents.values():
        own += [(incident, incident.alarms.all[number]) for number in sorted(incident.alarms.of_site)]
        for alarm in incident.alarms.site_wide() if incident.active else ():
            key = (alarm.kind, alarm.subject)
            if key not in shared or shared[key][1].quiet > alarm.quiet:  # prefer the copy that wakes people
                shared[key] = (incident, alarm)
    listed = _gateway_faults(work, translate)
    for lane, outage in work.state.shared.outages.items():
        if copy := shared.get(("provider_down", lane)):
            view = alarm_view(copy[0], work.moment, copy[1], translate)
        else:
            words = outages.describe(outage.channel, outage.words, outage.of_mailbox)
            view = fault_view("provider_down", lane, words, outage, translate)
        listed.append(_of_no_incident(view, outage_key(lane)))
    outlived = {(alarm.kind, alarm.subject) for _, alarm in own}
    own += [pair for key, pair in shared.items() if key[0] != "provider_down" and key not in outlived]
    return _in_order(listed + [_listed(work, incident, alarm, translate, of_site=True) for incident, alarm in own])


async def all_alarms(work: UnitOfWork, translate: Translate) -> AlarmList:
    listed = site_alarms(work, translate)
    for incident in work.state.active():
        for alarm in incident.alarms.most_pressing(ALARMS_SHOWN):
            lacks_provider = alarm.kind == "provider_down" and alarm.subject not in work.state.shared.outages
            if lacks_provider or not alarm.is_site_wide:
                listed.append(_listed(work, incident, alarm, translate, of_site=False))
    return AlarmList(_in_order(listed))


def _gateway_faults(work: UnitOfWork, translate: Translate) -> list[ListedAlarm]:
    listed = []
    for name, gateway in sorted(work.state.shared.gateways.items()):
        if fault := gateway.worst_fault:
            key, words = gateway_key(name), presence.describe(name, gateway)
            listed.append(_of_no_incident(fault_view("gateway_down", key, words, fault, translate), key))
    return listed


def _of_no_incident(view: AlarmView, key: str) -> ListedAlarm:
    return ListedAlarm(**vars(view), key=key, incident=None, ref=None, drill=False, of_site=True)


def _listed(work: UnitOfWork, incident: Incident, alarm: Alarm, translate: Translate, of_site: bool) -> ListedAlarm:
    overview = incident.overview
    return ListedAlarm(
        **vars(alarm_view(incident, work.moment, alarm, translate)),
        key=f"{overview.id}-{alarm.number}",
        incident=None if overview.holder else overview.id,
        ref=None if overview.holder else overview.ref,
        drill=overview.drill,
        of_site=of_site,
    )


def _in_order(listed: list[ListedAlarm]) -> list[ListedAlarm]:
    def urgency(alarm: ListedAlarm) -> tuple[bool, bool, int]:
        return alarm.acknowledged_at is not None, alarm.drill and alarm.kind != "need_help", RANKS[alarm.kind]

    return sorted(listed, key=urgency)


def gateway_key(name: str) -> str:
    return f"gateway-{name}"


def outage_key(lane: str) -> str:
    return f"provider-{lane.replace(' ', '-')}"
