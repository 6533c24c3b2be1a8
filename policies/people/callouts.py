"""Asking one person to come, and finding another way when one fails."""

from collections.abc import Iterable, Sequence

from config.channels import WAKING_CHANNELS, PersonalChannel
from config.sentences import Sentence, Words, sentence, sentence_of
from policies.outgoing.queueing import briefings_to, open_addresses, queue_for
from policies.people.personal_orders import forget_earlier_callout, raise_order
from policies.people.punctuality import time_from
from policies.people.shared_phones import says_yes_for_another
from policies.people.shifts import choose_question
from policies.state.incident import Incident, Moment
from policies.state.message import BRIEFINGS, LOST, PENDING, Message, MessageKind
from policies.state.responder import Responder
from policies.state.role_call import RoleCall
from rosters.mentions import named

Turns = dict[PersonalChannel, int]


def join_role(incident: Incident, moment: Moment, responder: Responder, role: str) -> None:
    """Add a role to a person's call-out. Someone with no other role starts afresh, without their old answer."""
    if role in responder.roles:
        return
    order = incident.overview.roles[role].order
    if responder.roles:
        responder.roles = tuple(sorted((*responder.roles, role), key=incident.priority.__getitem__))
        raise_order(incident, moment, responder, order)
        time_from(responder, role, moment.now)
    else:
        if responder.asked_at is not None:
            forget_earlier_callout(incident, responder)
        responder.asked_at, responder.roles, responder.order = moment.now, (role,), order
    if role in responder.released_from:
        responder.released_from = tuple(other for other in responder.released_from if other != role)
    incident.muster.save(responder)


def ask(
    incident: Incident, moment: Moment, responder: Responder, call: RoleCall, turns: Turns, holds: tuple[str, ...] = ()
) -> bool:
    """Reach someone who has not answered. True if their answer is then worth waiting for.

    `turns` says how many times the role's ladder has now used each of the step's channels. Someone who has had that
    many already, through another role or because a channel failed, is not sent one more.
    """
    earlier = briefings_to(incident, responder)
    this_climb = earlier and [message for message in earlier if message.number >= call.since_message]
    if (this_climb if call.by_hand else earlier) and is_busy_elsewhere(incident, responder, call.role):
        return False
    hopeful = False
    kind = _kind_of_asking(moment, responder, call, earlier, this_climb) if earlier else "callout"
    for channel, turn in turns.items():
        # A stalled mail server must not hold up the ladder for someone whose phone is tried too.
        held = () if channel not in WAKING_CHANNELS and _can_be_woken(responder, turns) else holds
        if earlier:
            hopeful |= _ask_again(incident, moment, responder, kind, channel, turn, this_climb, held)
        else:
            hopeful |= queue_for(incident, moment, responder, kind, channel, holds=held)
    if not hopeful:
        try_another_way(incident, moment, responder, no_address_for(list(turns)), holds)
    elif responder.unreachable:
        responder.unreachable = None
        incident.muster.save(responder)
    return responder.unreachable is None


def ask_afresh(incident: Incident, moment: Moment, responder: Responder, call: RoleCall) -> None:
    """Asks a person on the ladder's first channels, whatever was tried before."""
    choose_question(incident, moment, responder, call)
    responder.tries_from, responder.owed_call = len(incident.outbox), False
    incident.muster.save(responder)
    channels = next(step.channels for step in incident.plan.ladder(call.role) if step.channels)
    ask(incident, moment, responder, call, dict.fromkeys(channels, 1))


def is_busy_elsewhere(incident: Incident, responder: Responder, role: str) -> bool:
    return responder.committed_to is not None and not incident.plan.roles[role].concurrent


def try_another_way(
    incident: Incident, moment: Moment, responder: Responder, reason: Words, holds: tuple[str, ...] = ()
) -> None:
    """Asks a person on the ladder's next channel that they have not had.

    With none left, and no message still on its way, they become unreachable.
    """
    tried = {message.channel for message in _tries(incident, responder) if message.state != "cancelled"}
    for channel in (channel for channel in _ladder_channels(incident, responder) if channel not in tried):
        addresses = [
            one for one in responder.addresses(channel) if not says_yes_for_another(incident, channel, one, responder)
        ]
        for address in addresses:
            queue_for(incident, moment, responder, "callout", channel, holds=holds, only_to=address)
        if addresses:
            return
    if not responder.unreachable and _all_lost(incident, responder):
        responder.unreachable, responder.unreachable_said = str(reason), sentence_of(reason)
        incident.muster.save(responder)
        text = sentence("{name} cannot be reached: {reason}", name=named(responder.person), reason=reason)
        incident.log(moment, "unreachable", text)


def no_address_for(channels: Sequence[PersonalChannel]) -> Sentence:
    listed: Words = "".join(channels[:1])
    for channel in channels[1:]:
        listed = sentence("{first} or {second}", first=listed, second=channel)
    return sentence("No address for {channels}", channels=listed)


def is_last_hope(incident: Incident, responder: Responder, message: Message) -> bool:
    """Whether every other attempt to ask this person has failed or been cancelled."""
    return all(other is message or other.state in (*LOST, "cancelled") for other in briefings_to(incident, responder))


def _kind_of_asking(
    moment: Moment, responder: Responder, call: RoleCall, earlier: list[Message], this_climb: list[Message]
) -> MessageKind:
    """Chooses between a call-out, a reminder and "you are needed", for someone who has had a briefing queued before."""
    heard = [one for one in earlier if one.state not in LOST and one.address in responder.addresses(one.channel)]
    is_first_step = all(one.kind == "callout" and one.unsent and one.serial == moment.serial for one in heard)
    if is_first_step or responder.order == "inform" or (call.by_hand and not this_climb):
        return "callout"
    is_first = all(message.number < responder.tries_from for message in heard)
    return "needed" if responder.asked_anew and is_first else "reminder"


def _ask_again(
    incident: Incident,
    moment: Moment,
    responder: Responder,
    kind: MessageKind,
    channel: PersonalChannel,
    turn: int,
    this_climb: list[Message],
    holds: tuple[str, ...],
) -> bool:
    """Queues a further message on one channel, unless one is pending or they have had this step's already.

    Returns whether the channel may still reach them.
    """
    sent = [one for one in briefings_to(incident, responder) if one.channel == channel and one.state != "cancelled"]
    # An address that has not been tried is, even if it has opted out: the refusal tells the coordinator so.
    addresses = list(open_addresses(incident, moment, responder, channel) if sent else responder.addresses(channel))
    for address in addresses:
        if pending := [one for one in sent if one.address == address and _will_ask(one, kind)]:
            for message in pending:
                message.holds += holds
                if message.number < responder.tries_from and message.state == "queued" and message.revivals:
                    message.due_at = min(message.due_at, moment.now)  # a fresh start waits out no earlier failure
                if message.unsent:
                    message.kind = min(message.kind, kind, key=BRIEFINGS.index)
                incident.outbox.save(message)
            continue
        had = sum(
            one.number >= responder.tries_from and (one.channel, one.address) == (channel, address)
            for one in this_climb
            if one.state != "cancelled"
        )
        if had < turn and not says_yes_for_another(incident, channel, address, responder):
            queue_for(incident, moment, responder, kind, channel, holds=holds, only_to=address)
    return bool(addresses) and not (responder.unreachable and _all_lost(incident, responder))


def _will_ask(message: Message, kind: MessageKind) -> bool:
    """Whether a pending message will do in place of a new one of this kind.

    One that may have arrived cannot change its kind, so it cannot bring the news that they are needed after all.
    """
    says_the_same = message.unsent or (kind != "needed" and message.kind != "post")
    return message.state in PENDING and not message.withdrawn and says_the_same


def _all_lost(incident: Incident, responder: Responder) -> bool:
    return all(message.state in (*LOST, "cancelled") for message in _tries(incident, responder))


def _tries(incident: Incident, responder: Responder) -> list[Message]:
    """Returns the briefings that show whether a person can be reached now."""
    return [
        one for one in briefings_to(incident, responder) if one.number >= responder.tries_from or one.state in PENDING
    ]


def _can_be_woken(responder: Responder, channels: Iterable[PersonalChannel]) -> bool:
    return any(channel in WAKING_CHANNELS and responder.addresses(channel) for channel in channels)


def _ladder_channels(incident: Incident, responder: Responder) -> Sequence[PersonalChannel]:
    channels: list[PersonalChannel] = []
    for role in () if incident.overview.test else responder.roles:
        ladder, step = incident.plan.ladder(role), max(incident.overview.roles[role].step, 0)
        channels += [channel for rung in ladder[step:] + ladder[:step] for channel in rung.channels]
    return channels
