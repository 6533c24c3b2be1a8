"""Asking one person to come, and finding another way when one fails."""

from collections.abc import Iterable, Sequence

from policies.plan.schema import PersonalChannel
from policies.rules.queueing import is_open, messages_to, queue_for, withdraw
from policies.rules.strength import recount
from policies.rules.telling import was_reached
from policies.state.head import RoleCall
from policies.state.incident import Incident, Moment
from policies.state.message import BRIEFINGS, HANDED_OVER, LOST, PENDING, Message, MessageKind
from policies.state.responder import Responder


def join(incident: Incident, moment: Moment, responder: Responder, role: str) -> None:
    """Add a role to a person's call-out. Someone with no other role starts afresh, without their old answer."""
    if role in responder.roles:
        return
    if responder.roles:
        responder.roles = tuple(sorted((*responder.roles, role), key=incident.priority.__getitem__))
    else:
        if responder.asked_at is not None:
            _forget_earlier_callout(incident, responder)
        responder.asked_at, responder.roles = moment.now, (role,)
    if role in responder.released_from:
        responder.released_from = tuple(other for other in responder.released_from if other != role)
    if responder.answer:
        recount(incident, responder)
    else:
        incident.muster.save(responder)


def _forget_earlier_callout(incident: Incident, responder: Responder) -> None:
    messages = messages_to(incident, responder)
    heard = any(message.kind == "release" and message.state in HANDED_OVER for message in messages)
    responder.missed_release = was_reached(incident, responder) and not heard
    for message in messages:
        withdraw(incident, message, responder)
    responder.since_message = len(incident.outbox)
    responder.answer = responder.answered_at = responder.eta_minutes = responder.unreachable = None
    responder.checked_in_at = responder.checked_out_at = None
    responder.hinted = responder.speaks_for_phone = False


def ask(
    incident: Incident,
    moment: Moment,
    responder: Responder,
    call: RoleCall,
    turns: dict[PersonalChannel, int],
    holds: tuple[str, ...] = (),
) -> None:
    """Reach someone who has not answered.

    `turns` says how many times the role's ladder has now used each of the step's channels. Someone who has had that
    many already, through another role or because a channel failed, is not sent one more.
    """
    earlier = _briefings(incident, responder)
    kind: MessageKind = "reminder" if earlier and any(message.state not in LOST for message in earlier) else "callout"
    hopeful = False
    for channel, turn in turns.items():
        # A stalled mail server must not hold up the ladder for someone whose phone is tried too.
        held = () if channel == "email" and _has_phone(responder, turns) else holds
        if not earlier:
            hopeful |= queue_for(incident, moment, responder, kind, channel, holds=held)
            continue
        same = [message for message in earlier if message.channel == channel and message.state != "cancelled"]
        if same and not is_open(incident, moment, responder, channel):
            continue
        pending = [message for message in same if message.state in PENDING and not message.withdrawn]
        for message in pending:
            message.holds += held
            incident.outbox.save(message)
        had = sum(message.number >= call.since_message for message in same)
        if pending or (had and had >= turn * len(responder.person.addresses(channel))):
            hopeful = True
        else:
            hopeful |= queue_for(incident, moment, responder, kind, channel, holds=held)
    if not hopeful:
        try_another_way(incident, moment, responder, f"No address for {' or '.join(turns)}", holds)
    elif responder.unreachable:
        responder.unreachable = None
        incident.muster.save(responder)


def try_another_way(
    incident: Incident, moment: Moment, responder: Responder, reason: str, holds: tuple[str, ...] = ()
) -> None:
    """Move to the ladder's next channel that they have not had. With none left and nothing on its way, give up."""
    earlier = _briefings(incident, responder)
    tried = {message.channel for message in earlier if message.state != "cancelled"}
    for channel in _ladder_channels(incident, responder):
        if channel not in tried and queue_for(incident, moment, responder, "callout", channel, holds=holds):
            return
    if not responder.unreachable and all(message.state in (*LOST, "cancelled") for message in earlier):
        responder.unreachable = reason
        incident.muster.save(responder)
        incident.log(moment, "unreachable", f"{responder.person.name} cannot be reached: {reason}")


def is_last_hope(incident: Incident, responder: Responder, message: Message) -> bool:
    """Whether every other attempt to ask them has come to nothing."""
    return all(other is message or other.state in (*LOST, "cancelled") for other in _briefings(incident, responder))


def _has_phone(responder: Responder, channels: Iterable[PersonalChannel]) -> bool:
    return any(channel != "email" and responder.person.addresses(channel) for channel in channels)


def _briefings(incident: Incident, responder: Responder) -> list[Message]:
    return [message for message in messages_to(incident, responder) if message.kind in BRIEFINGS]


def _ladder_channels(incident: Incident, responder: Responder) -> Sequence[PersonalChannel]:
    channels: list[PersonalChannel] = []
    for role in () if incident.head.test else responder.roles:
        ladder, step = incident.plan.ladder(role), max(incident.head.roles[role].step, 0)
        channels += [channel for rung in ladder[step:] + ladder[:step] for channel in rung.channels]
    return channels
