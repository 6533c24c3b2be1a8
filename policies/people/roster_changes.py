"""An active incident follows the roster: new messages go to people's present addresses."""

from msgspec.structs import replace

from config.channels import PERSONAL_CHANNELS
from config.sentences import sentence
from policies.attention.waking import wake_at_new_address
from policies.outgoing.queueing import messages_to, queue_for, withdraw
from policies.people.notifications import send_update, tell_by_text
from policies.state.incident import Incident, Moment
from policies.state.message import BRIEFINGS, FAREWELLS, PENDING, QUESTIONS, REPORTS, Message
from policies.state.responder import Responder
from rosters.holders import is_same_person, passed_on
from rosters.mentions import named
from rosters.person import Person

# Not copied to a new address: briefings and wakings are sent anew, and the rest reply to the old phone's texts.
_NOT_FORWARDED = (*BRIEFINGS, *REPORTS, *QUESTIONS, "read_back")


def follow_roster(incident: Incident, moment: Moment) -> None:
    """Gives each person their addresses in the present roster.

    It looks at everyone, so it runs once for each change.
    """
    if incident.overview.roster_revision == moment.roster_revision:
        return
    is_from_an_earlier_release = incident.overview.roster_revision < 0
    incident.overview.roster_revision = moment.roster_revision
    in_use = moment.in_use(PERSONAL_CHANNELS)
    for responder in incident.muster.everyone:
        person = _follow_holder(incident, moment, responder)
        if person and any(person.addresses(channel) != responder.addresses(channel) for channel in PERSONAL_CHANNELS):
            has_new = any(set(person.addresses(one)) - set(responder.addresses(one)) for one in in_use)
            if incident.active:
                _readdress(incident, moment, responder, person, has_new)
            if has_new:  # also about an alarm that has outlived its incident
                wake_at_new_address(incident, moment, responder.number, person)
        elif is_from_an_earlier_release and incident.active:
            incident.muster.touch(responder)
    # There may be somebody to wake now.
    incident.alarms.touched.update(dict.fromkeys(alarm.number for alarm in incident.alarms.open.values()))


def renew_link(incident: Incident, moment: Moment, responder: Responder) -> None:
    """After a revocation, sends the person an update, which carries the new link wherever the old one went."""
    incident.muster.save(responder)
    if incident.active and responder.roles and not incident.overview.test:
        send_update(incident, moment, responder)


def _follow_holder(incident: Incident, moment: Moment, responder: Responder) -> Person | None:
    """Returns the person as the roster has them. One whose id has passed to another carries on under a new id."""
    known, person = responder.person, moment.roster.people.get(responder.person.id)
    if person is None or (person.tenure, person.link_serial) == (known.tenure, known.link_serial):
        return person
    if person.tenure != known.tenure and not is_same_person(responder.readdressed or known, person):
        responder.person = passed_on(known)
        incident.muster.save(responder)
        return None
    responder.person = replace(known, tenure=person.tenure, link_serial=person.link_serial)
    renew_link(incident, moment, responder)
    return person


def _readdress(incident: Incident, moment: Moment, responder: Responder, person: Person, has_new: bool) -> None:
    for handset in responder.handsets:
        for sharer in incident.muster.on_handset(handset):
            incident.muster.touch(sharer)
    lost = [handset for handset in responder.voices if handset not in person.handsets]
    if responder.said_yes and responder.answered_by_phone and any(map(moment.roster.on_handset, lost)):
        # Whoever has that phone may have been speaking for themselves, and can go on to say so.
        responder.answer = responder.answered_at = responder.eta_minutes = responder.eta_given_at = None
        responder.post, responder.owed_call = None, True
        text = sentence("{name} is asked again: the yes came from another's phone", name=named(responder.person))
        incident.log(moment, "answer", text)
    responder.readdressed = person
    responder.voices = tuple(handset for handset in responder.voices if handset in person.handsets)
    responder.owed_call |= has_new and responder.is_sought
    incident.muster.save(responder)
    incident.log(
        moment, "roster", sentence("{name} has other addresses in the roster now", name=named(responder.person))
    )
    for message in messages_to(incident, responder):
        if message.kind not in FAREWELLS and message.address not in person.addresses(message.channel):
            is_owed = message.state in PENDING and not message.withdrawn and message.kind not in _NOT_FORWARDED
            withdraw(incident, message, responder)
            if is_owed and has_new:
                _forward(incident, moment, responder, message)
    if has_new and responder.roles and (responder.attends or responder.order == "inform"):
        send_update(incident, moment, responder)
        if responder.overdue and all(message.kind != "overdue" for message in messages_to(incident, responder)):
            tell_by_text(incident, moment, responder, "overdue")  # there was no way to ask them


def _forward(incident: Incident, moment: Moment, responder: Responder, old: Message) -> None:
    note, about, until = old.note, old.subjects, old.expires_at
    queue_for(incident, moment, responder, old.kind, old.channel, note=note, subjects=about, expires_at=until)
