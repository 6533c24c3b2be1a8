"""A communications test: a drill that asks everyone in some roles, on every channel, only to confirm."""

from collections.abc import Sequence

from config.channels import CHANNELS, MAIL, ONE_WAY_CHANNELS, PersonalChannel
from config.refusals import Invalid
from config.sentences import Sentence, joined, sentence
from policies.attention import alarms
from policies.outgoing.queueing import messages_to, queue_for
from policies.people.callouts import join_role, no_address_for
from policies.people.notifications import stop_calling
from policies.plan.schema import Plan
from policies.plan.situation import option_named
from policies.state.incident import Incident, Moment
from policies.state.overview import Overview
from policies.state.responder import Responder
from policies.state.role_call import RoleCall
from rosters.mentions import named


def start(
    overview: Overview, plan: Plan, moment: Moment, roles: Sequence[str], channels: Sequence[PersonalChannel]
) -> Incident:
    """Starts a test of the named roles, or of every role that has people if none is named."""
    assert overview.test
    incident, named = Incident(overview, plan), {option_named("roles", plan.roles, role) for role in roles}
    for role in (role for role in plan.roles if role in named or not named):
        if people := [person for tier in moment.roster.tiers(role, moment.now).values() for person in tier]:
            overview.roles[role] = RoleCall(role, len(people), moment.now, 0)
        for person in people:
            join_role(incident, moment, incident.muster.enrol(person), role)
    if not overview.roles:
        raise Invalid("roles", sentence("Nobody on the roster can be called for these roles"))
    tested = ", ".join(map(incident.label, overview.roles))
    text = sentence("Communications test {ref} of {roles}", ref=overview.ref, roles=tested)
    incident.log(moment, "activation", text, moment.actor)
    everyone = incident.muster.everyone
    usual = [way for way in channels if CHANNELS[way].is_standard or any(one.addresses(way) for one in everyone)]
    for responder in everyone:
        queued = [queue_for(incident, moment, responder, "callout", channel) for channel in channels]
        if not any(queued):
            responder.unreachable_said = no_address_for(usual or channels)
            responder.unreachable = str(responder.unreachable_said)
            incident.muster.save(responder)
    incident.timers.set("test_ends", "", overview.test.ends_at)
    return incident


def confirm(incident: Incident, moment: Moment, responder: Responder, channel: PersonalChannel, at: float) -> None:
    """Records that a person answered on a channel. Any deliberate answer shows that the channel works."""
    incident.require_active()
    channel = _channel_proved(incident, responder, channel)
    if channel in dict(responder.confirmations):
        return
    for call in (incident.overview.roles[role] for role in responder.roles if not responder.confirmations):
        call.have += 1
        call.state = "filled" if call.have >= call.need else "calling"
    responder.confirmations += ((channel, at),)
    incident.muster.save(responder)
    text = sentence("{name} confirms the test ({channel})", name=named(responder.person), channel=channel)
    incident.log(moment, "answer", text, responder.person)


def linked_by(named: str) -> PersonalChannel:
    """The channel that brought a test's link. Only a link that did not come by mail names it."""
    return named if named in CHANNELS and CHANNELS[named].answered_by == "link" else MAIL


def _channel_proved(incident: Incident, responder: Responder, answered_by: PersonalChannel) -> PersonalChannel:
    """A page is answered by phone. That proves the pager only if the test reached them in no other way."""
    reached = {message.channel for message in messages_to(incident, responder) if message.may_have_arrived}
    return next((one for one in ONE_WAY_CHANNELS if reached == {one}), answered_by)


def finish(incident: Incident, moment: Moment, _subject: str) -> None:
    """Ends a test at its time. Only then are those who have not confirmed recorded as silent."""
    assert incident.overview.test
    incident.overview.test.silent = tuple(one.person.id for one in incident.muster.everyone if not one.confirmations)
    end(incident, moment, sentence("The test is over"))


def end(incident: Incident, moment: Moment, why: Sentence) -> None:
    """Ends a test. No stand-down is sent, since nobody was sent anywhere."""
    incident.require_active()
    assert incident.overview.test
    incident.overview.stood_down_at = moment.now
    incident.overview.test.confirmed = tuple(one.person.id for one in incident.muster.everyone if one.confirmations)
    incident.timers.cancel_all()
    alarms.end(incident, moment)
    for responder in incident.muster.everyone:
        stop_calling(incident, moment, responder)
    confirmed = len(incident.overview.test.confirmed)
    result = sentence("{confirmed} of {asked} confirmed", confirmed=confirmed, asked=incident.muster.asked)
    incident.log(moment, "stand_down", joined(": ", (why, result)), moment.actor)
