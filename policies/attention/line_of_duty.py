"""Who is woken about an alarm, in which order, and whether they have been reached."""

from collections.abc import Iterator

from config.channels import PERSONAL_CHANNELS, WAKING_CHANNELS
from policies.state.alarm import Alarm
from policies.state.incident import Incident, Moment
from policies.state.message import HANDED_OVER, LOST, REPORTS, Message
from policies.state.responder import Responder
from rosters.person import Person

OWN_ROLE_ONLY = 3  # wakings, after which each takes in the next role in line


def wake_ups(incident: Incident, alarm: Alarm, responder: Responder) -> list[Message]:
    """Returns the messages that were queued to wake this person about this alarm."""
    subject = str(alarm.number)
    return [one for one in incident.outbox.to(responder.number, 0) if one.kind in REPORTS and subject in one.subjects]


def was_woken(incident: Incident, alarm: Alarm, responder: Responder) -> bool:
    return any(message.state in HANDED_OVER for message in wake_ups(incident, alarm, responder))


def whom_to_wake(incident: Incident, moment: Moment, alarm: Alarm) -> list[Person]:
    """Returns the people to wake now.

    Each repeat adds the next tier of deputies. Further tiers are added at once for as long as nobody chosen can be
    woken.
    """
    chosen: dict[str, Person] = {}
    has_somebody = False
    for from_waking, people in sorted(tiers_to_wake(incident, moment, alarm), key=lambda pair: pair[0]):
        if has_somebody and from_waking > alarm.reports:
            break
        for person in people:
            chosen[person.id] = person
            has_somebody |= may_wake(incident, moment, alarm, person)
    return list(chosen.values())


def tiers_to_wake(incident: Incident, moment: Moment, alarm: Alarm) -> Iterator[tuple[int, list[Person]]]:
    """Yields each tier that may be woken, with the number of the first waking that includes it."""
    first = first_roles(incident, alarm)
    # Whoever it is about cannot be the one to deal with it.
    subject = None if alarm.responder is None else incident.muster[alarm.responder].person.id
    starts = dict.fromkeys(first, 1)
    for place, role in enumerate(role for role in incident.plan.roles_to_wake(alarm.role) if role not in first):
        starts[role] = OWN_ROLE_ONLY + 1 + place
    if alarm.kind == "patch_unconfirmed" and alarm.role and alarm.role not in first:
        starts[alarm.role] = 2  # they were told as it was raised
    channels = moment.in_use(PERSONAL_CHANNELS)
    for role, start in starts.items():
        for depth, tier in enumerate(moment.roster.tiers(role, moment.now).values()):
            if people := [one for one in tier if one.id != subject and any(map(one.addresses, channels))]:
                yield start + depth, people


def first_roles(incident: Incident, alarm: Alarm) -> tuple[str, ...]:
    return alarm.report_to or incident.plan.roles_to_wake(alarm.role)[:1]


def may_wake(incident: Incident, moment: Moment, alarm: Alarm, person: Person) -> bool:
    """Whether a waking may reach this person: they have a channel that wakes, and not every try has failed."""
    responder = incident.muster.find(person.id)
    messages = wake_ups(incident, alarm, responder) if responder else []
    can_be_woken = any(map(person.addresses, moment.in_use(WAKING_CHANNELS)))
    return can_be_woken and not (messages and all(message.state in LOST for message in messages))
