"""How a call-out went, in figures. They come from the incident's records, and never from the wording of its log."""

import math
from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime

from config.channels import CALL_CHANNELS, CHANNELS, PERSONAL_CHANNELS, PersonalChannel
from config.sentences import Translate, in_language, sentence, stored_in_language
from console.views.incident import RoleView, incident_summary
from console.views.shown_states import RoleShownAs
from console.views.times import when
from policies.exchange.notice import Answer
from policies.plan.schema import Order
from policies.state.incident import Incident
from policies.state.message import BRIEFINGS, HANDED_OVER, LOST, Message
from policies.state.responder import Responder
from policies.state.role_call import RoleCall, RoleState

_UNEXPLAINED = {
    "queued": sentence("still queued"),
    "sending": sentence("still being sent"),
    "cancelled": sentence("withdrawn before it was sent"),
    "unanswered": sentence("not picked up"),
    "accepted": sentence("not known to be picked up"),
    "sent": sentence("not known to be picked up"),
}


@dataclass
class RoleResult:
    role: str
    label: str
    order: Order  # this, its text and its place are as they last stood
    text: str
    go_to: str | None
    mutual_aid: bool
    need: int
    have: int
    state: RoleState
    shown_as: RoleShownAs
    called_at: datetime
    seconds_to_first_answer: float | None  # all from when the role was called
    seconds_to_fill: float | None
    seconds_to_manned: float | None


@dataclass
class Reach:
    """People are counted by the messages that called them out; messages and segments are of every kind."""

    channel: PersonalChannel
    people_tried: int
    people_reached: int
    people_confirmed: int  # by a receipt
    messages_sent: int
    messages_failed: int
    segments: int


@dataclass
class Unreached:
    id: str
    name: str
    roles: list[str]
    why: str
    local_why: str  # in the reader's language


@dataclass
class MissedStatusCall:
    title: str
    role: str
    missed_at: datetime
    acknowledged_at: datetime | None
    cleared_at: datetime | None


@dataclass
class QueriedReply:
    """A reply that its sender was asked to confirm. `meant` is their next answer here, or null if there was none."""

    name: str
    at: datetime
    text: str
    meant: Answer | None
    order: Order  # their last, which says what a yes means
    settled_at: datetime | None


@dataclass
class Measures:
    people_called: int
    people_answered: int
    seconds_to_first_answer: float | None
    segments_sent: int
    roles: list[RoleResult]
    reach: list[Reach]
    never_reached: list[Unreached]
    missed_status_calls: list[MissedStatusCall]
    queried_replies: list[QueriedReply]


def measure(incident: Incident, translate: Translate) -> Measures:
    overview = incident.overview
    called = [one for one in incident.muster.everyone if one.asked_at is not None]
    answers = {one.number: at for one in called if (at := _first_answer(one)) is not None}
    by_role: defaultdict[str, list[float]] = defaultdict(list)
    for number, at in answers.items():
        for role in (*incident.muster[number].roles, *incident.muster[number].former_roles):
            by_role[role].append(_answer_to(overview.roles.get(role), incident.muster[number], at))
    used = {message.channel for message in incident.outbox.messages}
    reach = [_reach(incident, one) for one in PERSONAL_CHANNELS if CHANNELS[one].is_standard or one in used]
    roles = incident_summary(overview, incident.plan).roles
    return Measures(
        people_called=len(called),
        people_answered=len(answers),
        seconds_to_first_answer=seconds_between(overview.activated_at, min(answers.values(), default=None)),
        segments_sent=sum(one.segments for one in reach),
        roles=[_role_result(overview.roles[role.role], role, by_role[role.role]) for role in roles],
        reach=reach,
        never_reached=_never_reached(incident, [one for one in called if one.number not in answers], translate),
        missed_status_calls=_missed_status_calls(incident),
        queried_replies=_queried_replies(called),
    )


def seconds_between(start: float, end: float | None) -> float | None:
    return None if end is None else round(max(end - start, 0), 1)


def _queried_replies(called: list[Responder]) -> list[QueriedReply]:
    found = (
        QueriedReply(
            one.person.name,
            when(doubt.began_at),
            "\n".join(doubt.texts),
            doubt.meant,
            one.order,
            when(doubt.settled_at),
        )
        for one in called
        for doubt in (*one.settled, one.doubt)
        if doubt
    )
    return sorted(found, key=lambda reply: reply.at)


def _first_answer(responder: Responder) -> float | None:
    return responder.first_answered_at or min((at for _, at in responder.confirmations), default=None)


def _answer_to(call: RoleCall | None, responder: Responder, first: float) -> float:
    """Returns when a person answered for a role. An answer from before it was called counts only if it still stood."""
    if call is None or first >= call.called_at:
        return first
    return math.inf if responder.answered_at is None or call.role not in responder.roles else responder.answered_at


def _role_result(call: RoleCall, role: RoleView, answers: list[float]) -> RoleResult:
    first = min((at for at in answers if at < math.inf), default=None)
    manned_at = call.manned_at if call.order == "go" else None
    times = (seconds_between(call.called_at, at) for at in (first, call.filled_at, manned_at))
    task = (role.order, role.text, role.go_to, role.mutual_aid, role.need)
    return RoleResult(role.role, role.label, *task, role.have, role.state, role.shown_as, when(call.called_at), *times)


def _got_through(message: Message) -> bool:
    return message.state == "delivered" if message.channel in CALL_CHANNELS else message.state in HANDED_OVER


def _reach(incident: Incident, channel: PersonalChannel) -> Reach:
    messages = [one for one in incident.outbox.messages if one.channel == channel and one.kind != "hang_up"]
    asking = [one for one in messages if one.kind in BRIEFINGS and (one.tries or one.state in LOST)]
    # A try that the provider took is paid for, even if it was never delivered.
    sends = [len(one.lost_tries) + (one.state in (*HANDED_OVER, "unanswered")) for one in messages]
    return Reach(
        channel,
        people_tried=len({number for one in asking for number in one.people}),
        people_reached=len({number for one in asking if _got_through(one) for number in one.people}),
        people_confirmed=len({number for one in asking if one.state == "delivered" for number in one.people}),
        messages_sent=sum(sends),
        messages_failed=sum(one.state in LOST for one in messages),
        segments=sum(one.segments * times for one, times in zip(messages, sends, strict=True)),
    )


def _never_reached(incident: Incident, silent: list[Responder], translate: Translate) -> list[Unreached]:
    attempts: dict[int, list[Message]] = {one.number: [] for one in silent}
    for message in incident.outbox.messages:
        for number in message.people if message.kind in BRIEFINGS else ():
            if number in attempts:
                attempts[number].append(message)
    return [
        Unreached(
            one.person.id,
            one.person.name,
            list(one.roles or one.former_roles),
            _why(one, attempts[one.number], str),
            _why(one, attempts[one.number], translate),
        )
        for one in silent
        if not any(map(_got_through, attempts[one.number]))
    ]


def _why(responder: Responder, attempts: list[Message], translate: Translate) -> str:
    def fate(message: Message) -> str:
        reason = message.reason_words or _UNEXPLAINED.get(message.state, message.state)
        return f"{in_language(CHANNELS[message.channel].name, translate)}: {in_language(reason, translate)}"

    return (
        "; ".join(dict.fromkeys(map(fate, attempts)))
        or stored_in_language(responder.unreachable or "", responder.unreachable_said, translate)
        or sentence("Nothing was sent").translated(translate)
    )


def _missed_status_calls(incident: Incident) -> list[MissedStatusCall]:
    return [
        MissedStatusCall(
            incident.overview.checks[alarm.subject.partition(" ")[0]].title,
            alarm.role or "",
            when(alarm.raised_at),
            when(alarm.acknowledged_at),
            when(alarm.cleared_at),
        )
        for alarm in incident.alarms.all
        if alarm.kind == "status_call_missed"
    ]
