"""A provider that fails: one alarm for it, shown in every active incident."""

from config.channels import BROADCAST, CHANNELS, WAKING_CHANNELS, Channel
from config.sentences import Sentence, Words, sentence
from policies.attention import alarms
from policies.attention.gateway_alarms import needs_unheard_gateway
from policies.state.incident import Incident, Moment
from policies.state.outage import Outage, lane_of


def note_no_provider(incident: Incident, moment: Moment, lane: str, channel: Channel, reason: Words) -> None:
    """A channel that the site has no provider for is no outage. It raises an alarm in the incident that wanted it."""
    if incident.active:
        alarms.raise_alarm(incident, moment, "provider_down", lane, describe(channel, reason), quiet=True)


def show_outages(incident: Incident, moment: Moment) -> None:
    """Makes the incident's `provider_down` alarms match the site's outages."""
    for lane in sorted(_shown(incident, moment).keys() - moment.outages.keys()):
        alarms.clear(incident, moment, "provider_down", lane)
    for lane, outage in moment.outages.items():
        quiet, text = _is_quiet(incident, moment, outage), describe(outage.channel, outage.words, outage.of_mailbox)
        alarm = alarms.raise_alarm(incident, moment, "provider_down", lane, text, quiet=quiet)
        if (alarm.quiet, alarm.acknowledged_by) != (quiet, outage.acknowledged_by):
            alarm.quiet, alarm.acknowledged_at, alarm.acknowledged_by = (
                quiet,
                outage.acknowledged_at,
                outage.acknowledged_by,
            )
            incident.alarms.save(alarm)


def shows_outages(incident: Incident, moment: Moment) -> bool:
    """Whether the incident's `provider_down` alarms already match the site's outages."""
    owed = {lane: (_is_quiet(incident, moment, one), one.acknowledged_by) for lane, one in moment.outages.items()}
    return _shown(incident, moment) == owed


def has_failed_role(incident: Incident, moment: Moment, role: str) -> bool:
    """Whether a provider is among the reasons why a role is short."""
    if incident.muster.has_any("cut_off", role):
        return True
    stopped = {outage.channel for outage in moment.outages.values() if _stops_channel(moment, outage)}
    return bool(stopped and incident.muster.waiting[role]) and any(
        stopped.intersection(step.channels) for step in incident.plan.ladder(role)
    )


def describe(channel: Channel, reason: Words, of_mailbox: bool = False) -> Sentence:
    if of_mailbox:
        return sentence("Replies by {channel} cannot be read: {reason}", channel=CHANNELS[channel].name, reason=reason)
    return sentence("Sending by {channel} is failing: {reason}", channel=CHANNELS[channel].name, reason=reason)


def _shown(incident: Incident, moment: Moment) -> dict[str, tuple[bool, str | None]]:
    """Returns the state of the incident's outage alarms, without those about channels that the site lacks."""
    copies = (incident.alarms.all[number] for number in incident.alarms.of_providers)
    return {
        alarm.subject: (alarm.quiet, alarm.acknowledged_by)
        for alarm in copies
        if alarm.subject in moment.outages or alarm.subject.rpartition(" ")[2] in moment.channels
    }


def _is_quiet(incident: Incident, moment: Moment, outage: Outage) -> bool:
    """Whether this incident's copy of the alarm wakes nobody.

    Only the oldest live incident wakes people, and only if a channel that can wake them has stopped altogether.
    An unread mailbox may hold a no, so for it the oldest live incident that has sent mail does.
    For the broker, the oldest that needs a gateway behind it does.
    """
    if outage.channel == BROADCAST:
        needy = (one for one in moment.incidents if one.live and needs_unheard_gateway(one, moment, outage.raised_at))
        return next(needy, None) is not incident
    if outage.of_mailbox:
        mailers = (one for one in moment.incidents if one.live and outage.channel in one.outbox.has_sent_by)
        return next(mailers, None) is not incident
    waker = next((one for one in moment.incidents if one.live), None)
    return waker is not incident or outage.channel not in WAKING_CHANNELS or not _stops_channel(moment, outage)


def _stops_channel(moment: Moment, outage: Outage) -> bool:
    senders = moment.senders.get(outage.channel, ())
    return not outage.of_mailbox and all(lane_of(one, outage.channel) in moment.outages for one in senders)
