"""What a message has to say at the moment that it leaves."""

from collections.abc import Hashable
from typing import cast

from msgspec.structs import replace

from config.channels import ONE_WAY_CHANNELS
from policies.delivery import remarks
from policies.delivery.alarm_notices import with_alarms, with_shortfalls
from policies.exchange.notice import Notice, NoticeKind, RelayOrder, Remark
from policies.outgoing.queueing import briefings_to
from policies.people.callouts import is_busy_elsewhere
from policies.people.one_way import answer_numbers_for, bystanders
from policies.people.personal_orders import directive_for
from policies.people.shared_phones import speaker
from policies.plan.directives import destination, is_stronger, lacks_place
from policies.record import first_report
from policies.roles.relays import relays_of
from policies.state.incident import Incident, Moment
from policies.state.message import BRIEFINGS, REPORTS, Message
from policies.state.responder import Responder
from policies.state.role_call import RoleCall

_FOLLOW_THE_NAME = ("order_raised", "relief", "relief_now")
_LEAD_INTO_THE_ORDER = (*_FOLLOW_THE_NAME, "needed", "moved")


def briefing_for(
    incident: Incident, moment: Moment, people: list[Responder], kind: NoticeKind = "callout", address: str = ""
) -> Notice:
    """Returns the notice that describes the situation to one person, or to those who share a phone."""
    overview = incident.overview
    if overview.test:
        return Notice(
            "test", people[0].person.language or incident.plan.language, overview.ref, True, overview.situation
        )
    roles = tuple(dict.fromkeys(role for one in people for role in one.roles))
    own = tuple(one.post for one in people if one.post) if kind == "post" else ()
    is_over = not (incident.active and roles)
    lead = _addressee(incident, people, address)
    directive = directive_for(incident, lead)
    is_elsewhere = kind in ("update", "post") and incident.live and all(one.committed_to for one in people)
    go_to = "" if is_elsewhere else destination(incident.plan, overview.situation, directive)
    sharers = {} if is_over else _other_orders_on(incident, address, lead)
    # Only a message that asks them gives an order to a holder whom another incident has.
    asked = {one.number for one in people if kind not in ("update", "post")}
    away = [one for n in sharers if n not in asked and remarks.taken_by(incident, one := incident.muster[n])]
    standing = [] if is_over else _standing(incident, moment, people, kind, sharers, away)
    if sharers:
        alike = (one for one in people if one.roles and one.number not in sharers and one.answer != "declined")
        standing.append(Remark("for_holder", remarks.names_of((lead, *alike))))
    if not (is_over or is_elsewhere) and lacks_place(incident.plan, overview.situation, directive):
        standing = [*(line for line in standing if line.kind != "moved"), Remark("place_follows")]
    relays = (call for call in relays_of(incident, roles) if call.relayed_at is None or kind == "update")
    return Notice(
        kind=kind,
        language=people[0].person.language or incident.plan.language,
        ref=overview.ref,
        drill=overview.drill,
        situation=overview.situation,
        order=directive.order,
        order_text="" if is_elsewhere else directive.text,
        go_to=go_to,
        first_report=first_report.as_sent(incident),
        roles=own or roles or people[0].former_roles,
        radio=incident.radio_of(own or roles),
        relays=tuple(relay_order(incident, call, go_to) for call in relays),
        sharers=tuple(order for number, order in sharers.items() if incident.muster[number] not in away),
        wants_answer=any(_is_asked(incident, one, kind) for one in people),
        remarks=(
            *dict.fromkeys(standing),
            *remarks.about_other_incidents(incident, moment, people, not is_over, address),
        ),
        is_elsewhere=is_elsewhere,
    )


def _standing(
    incident: Incident,
    moment: Moment,
    people: list[Responder],
    kind: NoticeKind,
    sharers: dict[int, RelayOrder],
    away: list[Responder],
) -> list[Remark]:
    """Returns the remarks on where each reader stands. One that could be taken for another holder's has its names."""
    about: dict[Remark, list[Responder]] = {}
    for one in people:
        for line in remarks.in_briefing(incident, moment, one, kind):
            if not (one.number in sharers and line.kind in _LEAD_INTO_THE_ORDER):
                about.setdefault(line, []).append(one)
    for one in away:
        about.setdefault(Remark("committed", ref=one.committed_to or ""), []).append(one)

    def is_clear(line: Remark) -> bool:
        is_for_all = len(about[line]) == len(people)
        return line.kind == "post" or (line.kind in _FOLLOW_THE_NAME if sharers else is_for_all)

    return [line if is_clear(line) else replace(line, holders=remarks.names_of(about[line])) for line in about]


def _addressee(incident: Incident, people: list[Responder], address: str) -> Responder:
    """Chooses whose order leads a message to a shared phone.

    It is the strongest that is open, and never weaker than the order that a reply from the phone would answer.
    """
    lead = next((one for one in people if one.roles), people[0])
    voice = speaker(incident, address) if incident.muster.shares_phones else None
    if voice and voice.roles and (any(one is voice for one in people) or is_stronger(voice.order, lead.order)):
        lead = voice
    for other in people:
        lead = other if other.is_awaited and is_stronger(other.order, lead.order) else lead
    return lead


def _other_orders_on(incident: Incident, phone: str, lead: Responder) -> dict[int, RelayOrder]:
    """Returns, by responder number, the orders of the phone's other holders that differ from the lead's."""

    def order_of(one: Responder, name: str = "") -> RelayOrder:
        directive = directive_for(incident, one)
        place = destination(incident.plan, incident.overview.situation, directive)
        return RelayOrder(name, directive.order, directive.text, place)

    holders = incident.muster.on_handset(phone) if incident.muster.shares_phones else ()
    own, ref = order_of(lead), remarks.taken_by(incident, lead)
    taking_part = (one for one in holders if one.roles and one.answer != "declined")
    others = (one for one in taking_part if order_of(one) != own or remarks.taken_by(incident, one) not in (None, ref))
    return {one.number: order_of(one, one.person.name) for one in others}


def relay_order(incident: Incident, call: RoleCall, own_place: str) -> RelayOrder:
    """Returns the order to pass on to a relayed role. The default place is left out if the reader goes there too."""
    place = destination(incident.plan, incident.overview.situation, call.directive)
    goes_without_saying = place == own_place and not call.directive.go_to
    return RelayOrder(call.role, call.order, call.directive.text, "" if goes_without_saying else place)


def alike_key(incident: Incident, moment: Moment, message: Message) -> Hashable | None:
    """Returns a key that is equal for messages whose notices are equal, so that thousands can share one wording.

    It must hold everything that `notice_for` reads from the message and its recipient. Returns None for a message that
    has to be worded by itself.
    """
    kind = message.kind
    if kind not in ("callout", "stand_down") or len(message.people) != 1:
        return None
    one = incident.muster[message.people[0]]
    has_history = one.answer or one.asked_anew or one.committed_to or one.relief or one.lowered_at or one.told_post
    is_shared = incident.muster.shares_phones and len(incident.muster.on_handset(message.handset)) > 1
    if one.readdressed or (kind == "callout" and (has_history or is_shared)):
        return None
    is_plain = kind == "callout" and not incident.overview.drill
    elsewhere = remarks.about_other_incidents(incident, moment, [one], kind == "callout", message.handset)
    others = () if is_plain else tuple(elsewhere)
    own = one.person.language, one.roles, one.former_roles, one.order, one.raised_at
    numbers = message.channel in ONE_WAY_CHANNELS and answer_numbers_for(incident, moment, message)
    return incident, kind, message.channel, message.note, own, others, numbers


def notice_for(incident: Incident, moment: Moment, message: Message) -> Notice:
    people = [incident.muster[number] for number in message.people]
    to_pass_on = tuple(remarks.about_released_relays(incident, message, people))
    readers = tuple(remarks.about_bystanders(incident, message, people))
    if message.kind in BRIEFINGS:
        notice = briefing_for(incident, moment, people, _briefing_kind(incident, message, people), message.handset)
        lowered = remarks.about_lowered_orders(message, people, notice.order)
        if any(line.kind == "for_holder" for line in notice.remarks):  # each holder has a part, under their name
            readers = ()
        return replace(notice, remarks=(*readers, *lowered, *to_pass_on, *notice.remarks))
    kind, overview = cast(NoticeKind, message.kind), incident.overview
    notice = Notice(
        kind=kind,
        language=people[0].person.language or incident.plan.language,
        ref=overview.ref,
        drill=overview.drill,
        situation=overview.situation,
        roles=people[0].roles or people[0].former_roles,
        order=people[0].order if kind in ("hint", "read_back") else "go",
        relays=tuple(RelayOrder(call.role) for call in relays_of(incident, people[0].roles) if kind == "stand_down"),
        wants_answer=kind in ("hint", "which", "overdue") or (kind == "read_back" and people[0].doubt is not None),
        note=_note(incident, message, people),
        refs=message.subjects if kind == "which" else (),
        remarks=(*readers, *to_pass_on, *remarks.in_other_message(incident, moment, message, people)),
        of_site=overview.holder,
    )
    if kind == "readiness":
        return with_shortfalls(notice)
    return with_alarms(incident, moment, notice, message.subjects) if kind in REPORTS else notice


def _is_asked(incident: Incident, responder: Responder, kind: NoticeKind) -> bool:
    if responder.doubt or (responder.is_awaited and kind == "callout"):
        return True
    is_free = not all(is_busy_elsewhere(incident, responder, role) for role in responder.roles)
    return is_free and responder.is_awaited


def _note(incident: Incident, message: Message, people: list[Responder]) -> str:
    """Returns a message's note. Tocsin adds only names, labels and times, which need no translation."""
    match message.kind:
        case "release":
            return _naming_the_released(incident, message, people)
        case "meeting" | "meeting_off" | "conference":
            sitting = incident.sittings.all[int(message.subjects[0])]
            leader = f" ({incident.label(sitting.leader)})" if sitting.leader else ""
            heading = f"{incident.clock_time(sitting.starts_at, message.created_at)} {sitting.title}{leader}"
            return "\n- ".join((heading, *(sitting.agenda if message.kind == "meeting" else ())))
        case _:
            return message.note


def _naming_the_released(incident: Incident, message: Message, people: list[Responder]) -> str:
    """Adds the names to a release on a shared phone, so that a holder who is still needed does not go home."""
    is_named_already = bool(bystanders(incident, message))
    if is_named_already or not any(one.roles for one in incident.muster.on_handset(message.handset)):
        return message.note
    return f"({remarks.names_of(people)}) {message.note}".strip()


def _briefing_kind(incident: Incident, message: Message, people: list[Responder]) -> NoticeKind:
    """Returns the kind to word a briefing as. It is a call-out for anyone whom no earlier briefing can have reached."""
    if message.kind != "callout":
        for one in people:
            if one.answer is None and not any(other.may_have_arrived for other in briefings_to(incident, one)):
                return "callout"
    if message.kind == "post" and not any(one.post for one in people):
        return "update"
    return cast(NoticeKind, message.kind)
