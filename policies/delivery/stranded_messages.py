"""Retrying stranded messages, which were lost by their provider's fault and not because of their address."""

from config.channels import Channel
from policies.delivery.relevance import is_wanted
from policies.people.notifications import was_reached
from policies.state.incident import Incident, Moment
from policies.state.message import BRIEFINGS, FAREWELLS, LOST, REPORTS, Message

# With no other traffic nothing shows that a provider is back, so one message at a time goes to find out.
TIMED_RETRIES = (15, 60, 180, 300, 600)
# Once any message gets through, all stranded ones are retried, though no sooner than this after their last failure.
REVIVALS = (0, 15, 120)
NEWS_KEEPS_FOR = 3600


def review_stranded(incident: Incident, moment: Moment) -> None:
    for channel, numbers in incident.outbox.stranded.items():
        if not numbers:
            incident.timers.cancel("retry", channel)
        elif incident.timers.due_at("retry", channel) is None:
            made = incident.overview.retries.get(channel, 0)
            if any(incident.outbox[number].timed_retries < len(TIMED_RETRIES) for number in numbers):
                incident.timers.set("retry", channel, moment.now + TIMED_RETRIES[min(made, len(TIMED_RETRIES) - 1)])


def retry_one(incident: Incident, moment: Moment, channel: str) -> None:
    for message in _still_owed(incident, moment, channel):
        if message.timed_retries < len(TIMED_RETRIES):
            message.timed_retries += 1
            incident.overview.retries[channel] = incident.overview.retries.get(channel, 0) + 1
            _requeue(incident, message, moment.now)
            return


def provider_is_back(incident: Incident, moment: Moment, channel: Channel) -> None:
    for message in _still_owed(incident, moment, channel):
        if message.revivals < len(REVIVALS):
            due_at = (message.stranded_at or 0) + REVIVALS[message.revivals]
            message.revivals += 1
            incident.overview.retries.pop(channel, None)
            _requeue(incident, message, due_at)


def _still_owed(incident: Incident, moment: Moment, channel: Channel) -> list[Message]:
    """Returns the stranded messages that are still worth sending, and gives up the rest."""
    owed = []
    for message in [incident.outbox[number] for number in incident.outbox.stranded.get(channel, ())]:
        people = [incident.muster[number] for number in message.people]
        if message.kind == "callout" and all(was_reached(incident, one) for one in people):
            message.kind = "reminder"
            incident.outbox.save(message)
        is_spent = message.timed_retries >= len(TIMED_RETRIES) and message.revivals >= len(REVIVALS)
        is_old = message.kind not in (*BRIEFINGS, *REPORTS) and moment.now > message.created_at + NEWS_KEEPS_FOR
        is_misaddressed = all(message.address not in one.addresses(channel) for one in people)
        if (
            is_spent
            or is_old
            or is_misaddressed
            or _is_superseded(incident, message)
            or not is_wanted(incident, message)
        ):
            message.stranded_at = None
            incident.outbox.save(message)
        else:
            owed.append(message)
    return owed


def _is_superseded(incident: Incident, message: Message) -> bool:
    """Whether a later message on its line says what it would, and has got through or still may."""
    alike = (*BRIEFINGS, *FAREWELLS) if message.kind in BRIEFINGS else (message.kind,)
    return any(
        later.kind in alike
        and later.note == message.note
        and set(later.subjects) >= set(message.subjects)
        and set(later.people) >= set(message.people)
        and (later.state not in (*LOST, "cancelled") or later.stranded_at is not None)
        for later in incident.outbox.on_line(message.line)
        if later.number > message.number
    )


def _requeue(incident: Incident, message: Message, due_at: float) -> None:
    message.unaccounted |= message.doubts > 0
    message.state, message.due_at, message.stranded_at = "queued", due_at, None
    message.doubts, message.holds, message.first_tried_at, message.handed_over_at = 0, (), None, None
    incident.outbox.save(message)
