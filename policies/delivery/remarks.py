"""The lines that tell a message's reader where they stand, here and in other incidents."""

from collections.abc import Iterable, Iterator

from msgspec.structs import replace

from policies.exchange.notice import NoticeKind, Remark, RemarkKind
from policies.people.commitments import exclusive_roles
from policies.people.one_way import bystanders
from policies.people.shared_phones import counted_twice_with, first_name, sharers, speaker
from policies.plan.schema import Order
from policies.state.incident import Incident, Moment
from policies.state.message import FAREWELLS, Message
from policies.state.responder import Responder


def in_briefing(incident: Incident, moment: Moment, responder: Responder, kind: NoticeKind) -> Iterator[Remark]:
    if responder.raised_at and responder.answer is None:
        yield Remark("order_raised")
    if (relief := responder.relief) and responder.answer != "declined":
        due = incident.clock_time(relief.due_at, moment.now)
        yield Remark("relief", due) if relief.due_at > moment.now else Remark("relief_now")
    # Without this, news to someone who is not expected reads as an order to go.
    if (responder.doubt and responder.said_yes) or (kind == "update" and is_sitting_out(responder)):
        yield from _where_they_stand(incident, moment, responder)
    is_asked_anew = responder.asked_anew and responder.is_awaited and not responder.committed_to
    if (
        is_asked_anew
        and not relief
        and kind != "needed"
        and any(incident.overview.roles[role].wants_people for role in responder.roles)
    ):
        yield Remark("needed")
    if responder.post and (kind == "post" or not responder.post_is_unsaid):
        is_shared = incident.muster.shares_phones and any(one.roles for one in sharers(incident, responder))
        yield Remark("post", incident.label(responder.post) + (f" ({responder.person.name})" if is_shared else ""))
    has_moved = responder.checked_in_at is not None and responder.checked_in_at <= (responder.moved_at or 0)
    if has_moved and responder.state == "coming" and responder.order == "go":
        yield Remark("moved")
    if ref := taken_by(incident, responder):
        yield Remark("committed", ref=ref)
    if responder.taken_from:
        yield Remark("taken", ref=responder.taken_from)


def taken_by(incident: Incident, responder: Responder) -> str | None:
    """Returns the ref of the other incident whose yes keeps a person from this one."""
    return responder.committed_to if incident.live and exclusive_roles(incident, responder) else None


def names_of(people: Iterable[Responder]) -> str:
    return ", ".join(dict.fromkeys(one.person.name for one in people))


def about_lowered_orders(message: Message, people: list[Responder], order: Order) -> Iterator[Remark]:
    """Yields a remark if the reader's order was lowered to `order` since this message was queued."""
    if any(one.order == order and (one.lowered_at or 0) >= message.created_at for one in people):
        yield Remark("order_ended" if order == "inform" else "order_lowered")


def is_sitting_out(responder: Responder) -> bool:
    """Whether the person said no or "only if needed", and has not been asked again."""
    return responder.answer in ("declined", "limited") and not responder.is_awaited


def in_other_message(incident: Incident, moment: Moment, message: Message, people: list[Responder]) -> Iterator[Remark]:
    if message.kind == "release":
        if all(one.rests_until for one in people):
            yield Remark("relieved")
        staying = (one for one in incident.muster.on_handset(message.handset) if one.roles and one.answer != "declined")
        yield from (Remark("sharer_stays", one.person.name) for one in staying)
    if message.kind in FAREWELLS:
        yield from about_other_incidents(incident, moment, people, only_live=False, sent_to=message.handset)
    elif message.kind in ("hint", "read_back"):
        yield from _where_they_stand(incident, moment, people[0])
    elif message.kind == "which":
        active = {one.overview.ref: one for one in moment.incidents if one.active}
        for other in filter(None, map(active.get, message.subjects)):
            if (there := speaker(other, message.handset)) and there.roles:
                place = other.plan.label("location", other.overview.situation.location)
                yield naming(
                    replace(_what_stands(other, moment, there), place=place, order=there.order), other, incident
                )


def about_bystanders(incident: Incident, message: Message, people: list[Responder]) -> Iterator[Remark]:
    """Names whom a message to a shared pager is for, unless it is true for all who read it."""
    if message.kind not in ("callout", "reminder", "stand_down") and bystanders(incident, message):
        yield Remark("only_for", names_of(people))


def about_released_relays(incident: Incident, message: Message, people: list[Responder]) -> Iterator[Remark]:
    """Yields a request to pass on the release of each role that the reader relays to, which hears in no other way."""
    held = {role for one in people for role in (*one.roles, *one.former_roles)}
    for call in incident.overview.roles.values() if message.kind in ("update", "release") else ():
        is_news = call.released_at is not None and call.released_at >= message.created_at
        if is_news and incident.plan.roles[call.role].via in held:
            yield Remark("pass_on_release", incident.label(call.role))


def about_other_incidents(
    incident: Incident, moment: Moment, people: list[Responder], only_live: bool, sent_to: str = ""
) -> Iterator[Remark]:
    """Yields a remark for each other incident that still wants the reader.

    A farewell names them all, and a drill's briefing names the live ones.
    """
    if only_live and not incident.overview.drill:
        return
    for other in moment.others(incident):
        if only_live and other.overview.drill:
            continue
        there = [other.muster.find(one.person.id) for one in people]
        there += [sharer for one in people for phone in one.mobiles for sharer in other.muster.on_handset(phone)]
        there += other.muster.on_handset(sent_to)  # it may be a number that they no longer have
        if wanted := [one for one in there if one and one.roles and one.answer != "declined"]:
            counted = [one for one in wanted if one.post]
            awaited = [one for one in wanted if one.state in ("waiting", "unreachable") and one.order != "inform"]
            kind: RemarkKind = "still_counted" if counted else "still_awaited" if awaited else "still_on"
            meant = counted or awaited or wanted
            is_for_all = {one.person.id for one in meant} == {one.person.id for one in people}
            yield naming(Remark(kind, holders="" if is_for_all else names_of(meant)), other, incident)


def naming(remark: Remark, other: Incident, own: Incident) -> Remark:
    if other.overview.drill == own.overview.drill:
        return replace(remark, ref=other.overview.ref)
    return replace(remark, ref=other.overview.ref, mode="drill" if other.overview.drill else "live")


def _where_they_stand(incident: Incident, moment: Moment, responder: Responder) -> Iterator[Remark]:
    """Where either of two holders may be reading, "you" would mislead one of them."""
    if other := counted_twice_with(incident, responder):
        yield Remark("sharer_counted", other.person.name)
        yield Remark("sign_yes", first_name(responder))
    else:
        yield _what_stands(incident, moment, responder)


def _what_stands(incident: Incident, moment: Moment, responder: Responder) -> Remark:
    """Returns the remark that tells a person whether they are counted."""
    if responder.post and responder.doubt and responder.doubt.counts_until:
        return Remark("counted_if_confirmed", str(max(1, round((responder.doubt.counts_until - moment.now) / 60))))
    if responder.post and responder.order == "stand-by":
        return Remark("counted_standing_by")
    if responder.post and responder.relief:
        return Remark(
            "counted_at", incident.clock_time(max(responder.relief.due_at, responder.expected_at or 0), moment.now)
        )
    if responder.post and responder.expected_at:
        return Remark("counted_at", incident.clock_time(responder.expected_at, moment.now))
    if responder.post:
        return Remark("counted")
    if responder.not_counted == "late":
        return Remark("too_late", incident.clock_time(responder.expected_at or 0, moment.now))
    return Remark("only_if_needed" if responder.answer == "limited" else "not_counted")
