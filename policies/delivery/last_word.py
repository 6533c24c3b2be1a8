"""The last word on a phone is right: messages keep their order, and are said again if a provider changes it."""

from collections.abc import Iterable

from config.channels import BROADCAST, RECEIPT_CHANNELS, SHARED_CHANNELS, TEXT_CHANNELS
from config.sentences import sentence
from policies.delivery.relevance import is_wanted
from policies.outgoing.queueing import queue_for
from policies.state.incident import Incident, Moment
from policies.state.message import BRIEFINGS, FAREWELLS, LOST, Message
from rosters.mentions import named

RECEIPT_FOLLOWS_WITHIN = 3.0  # seconds, at the least

_TEXTS_WITH_RECEIPTS = frozenset(TEXT_CHANNELS).intersection(RECEIPT_CHANNELS)

Queued = tuple[Incident, Message]


def first_on_line(incident: Incident, message: Message, incidents: Iterable[Incident], now: float) -> Queued | None:
    """Returns the message that has to leave first for this address: this one, or an earlier one.

    Returns None, and holds this one back, if an earlier one is in flight or is not due yet.
    """
    first = (incident, message)
    while ahead := _ahead_of(*first, incidents, now):
        other, earlier = ahead
        may_go = earlier.due_at <= now or _waits_out_its_loss(earlier) or not is_wanted(other, earlier)
        if earlier.state == "sending" or not may_go:
            incident.outbox.hold_back(message, other.outbox, earlier)
            return None
        first = ahead
    return first


def _waits_out_its_loss(message: Message) -> bool:
    """Whether a message is only pausing after a failure.

    Such a message is tried now, so that it keeps no newer news waiting. If the provider defers that try, the newer news
    does wait.
    """
    return message.tries in message.lost_tries or (message.revivals > 0 and message.first_tried_at is None)


def _ahead_of(incident: Incident, message: Message, incidents: Iterable[Incident], now: float) -> Queued | None:
    """Returns a pending message to the same address, in any incident, that has to go before this one."""
    line, found = incident.outbox.line_of(message), []
    for other in incidents if message.channel in SHARED_CHANNELS else (incident,):
        for number in other.outbox.pending_on(line):
            if (one := other.outbox.messages[number]) is message:
                continue
            if one.state == "sending":
                return other, one
            if _order((other, one)) < _order((incident, message)) and _must_precede(other, one, incident, message, now):
                found.append((other, one))
    return min(found, key=_order) if found else None


def _must_precede(other: Incident, earlier: Message, incident: Incident, message: Message, now: float) -> bool:
    if message.channel == BROADCAST or "hang_up" in (message.kind, earlier.kind):
        return False
    if earlier.kind == "readiness" and message.kind != "readiness":
        return False
    if other.overview.drill and not incident.overview.drill:
        return False  # the drill's message names the live incident instead
    return message.kind != "help" or earlier.due_at <= now


def _order(queued: Queued) -> tuple[int, int, int]:
    incident, message = queued
    return message.serial, incident.overview.number, message.number


def note_delivery(incident: Incident, moment: Moment, message: Message) -> None:
    """Follows a delivery receipt. If a later text reached the phone before this one, the later text is sent again."""
    if farewell := _lost_farewell_after(incident, message):
        _repeat(incident, farewell, moment)  # the receipt shows that the phone can be reached after all
        return
    if not (later := _overtaken_by(incident, moment, message)):
        return
    if later[1].state == "delivered":
        _repeat(*later, moment)
    elif (message.kind in FAREWELLS) != (later[1].kind in FAREWELLS):
        # Wait for the later text's receipt, and for longer if the provider was slow with this one.
        patience = max(RECEIPT_FOLLOWS_WITHIN, 2 * (moment.now - (message.handed_over_at or moment.now)))
        incident.timers.set("last_word", str(message.number), moment.now + patience)


def repeat_unless_delivered(incident: Incident, moment: Moment, number: str) -> None:
    later = _overtaken_by(incident, moment, incident.outbox[int(number)])
    if later and later[1].state != "delivered":
        _repeat(*later, moment)


def _lost_farewell_after(incident: Incident, message: Message) -> Message | None:
    if message.channel not in _TEXTS_WITH_RECEIPTS or message.kind not in BRIEFINGS:
        return None
    last = incident.outbox.last_on_line(message.line)
    return last if last and last.kind in FAREWELLS and last.state in LOST else None


def _overtaken_by(incident: Incident, moment: Moment, message: Message) -> Queued | None:
    """Returns a later text that should be the last on the phone, because this one would mislead."""
    if message.channel not in _TEXTS_WITH_RECEIPTS or message.kind not in (*BRIEFINGS, *FAREWELLS):
        return None
    if (own := _last_word(incident, message.line)) and own is not message and _corrects(own, message):
        return incident, own
    if message.kind in FAREWELLS or incident.overview.drill:
        for other in reversed(moment.others(incident)):
            outranks = (
                (incident.overview.drill or not other.overview.drill) if message.kind in FAREWELLS else other.live
            )
            word = _last_word(other, message.line) if outranks and other.overview.ref not in message.text else None
            if word and word.kind in BRIEFINGS and departure(word) > departure(message):
                return other, word
    return None


def _last_word(incident: Incident, line: str) -> Message | None:
    """Returns the last briefing or farewell that left on a line. None while another is yet to leave."""
    words = [one for one in incident.outbox.on_line(line) if one.kind in (*BRIEFINGS, *FAREWELLS)]
    if any(one.state in ("queued", "sending") for one in words):
        return None
    return max((one for one in words if one.state in ("accepted", "sent", "delivered")), key=departure, default=None)


def _corrects(later: Message, message: Message) -> bool:
    """Whether the later text says something that makes the earlier one wrong."""
    if (later.kind in FAREWELLS) != (message.kind in FAREWELLS) or later.order != message.order:
        return True
    return later.kind in ("update", "post", "needed") and later.text != message.text


def departure(message: Message) -> tuple[float, int, int]:
    """A sort key for the order in which messages left."""
    return message.first_tried_at or 0, message.serial, message.number


def _repeat(incident: Incident, word: Message, moment: Moment) -> None:
    kind = word.kind if word.kind in FAREWELLS else "update"
    for responder in (incident.muster[number] for number in word.people):
        if kind in FAREWELLS or (responder.roles and incident.active):
            queue_for(incident, moment, responder, kind, word.channel, note=word.note, only_to=word.address)
            text = sentence("An older text reached {name} last, so this is said again", name=named(responder.person))
            incident.log(moment, "message", text)
