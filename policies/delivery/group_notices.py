"""What a message to a role's own address has to say at the moment that it leaves."""

from collections.abc import Iterator
from typing import cast

from msgspec.structs import replace

from policies.delivery.notices import relay_order
from policies.delivery.remarks import naming
from policies.exchange.notice import Notice, NoticeKind, Remark
from policies.outgoing.role_groups import calls_at, sent_to
from policies.plan.directives import destination, is_stronger, lacks_place, strongest
from policies.record import first_report
from policies.state.incident import Incident, Moment
from policies.state.message import BRIEFINGS, Message
from policies.state.role_call import RoleCall


def notice_for_group(incident: Incident, moment: Moment, message: Message) -> Notice:
    overview, calls = incident.overview, calls_at(incident, message.channel, message.address)
    notice = Notice(
        kind=cast(NoticeKind, message.kind),
        language=incident.plan.language,
        ref=overview.ref,
        drill=overview.drill,
        situation=overview.situation,
        roles=message.subjects,
        note=message.note,
        remarks=tuple(_about_other_incidents(incident, moment, message, is_farewell=not calls)),
        to_group=True,
    )
    return _briefing(incident, message, calls, notice) if calls else notice


def _briefing(incident: Incident, message: Message, calls: list[RoleCall], notice: Notice) -> Notice:
    """The strongest order leads, and says whom it is for. Roles with other orders get a line each."""
    plan, situation = incident.plan, incident.overview.situation
    order = strongest([call.order for call in calls])
    directive = next(call.directive for call in calls if call.order == order)
    roles = tuple(call.role for call in calls if call.directive == directive)
    others = (call for call in calls if call.role not in roles)
    remarks = [Remark("role_released", incident.label(role)) for role in message.subjects if not incident.call(role)]
    if order != "inform":
        remarks.append(Remark("answer_yourself"))
    remarks.append(Remark("for_holder", ", ".join(map(incident.label, roles))))
    if lacks_place(plan, situation, directive):
        remarks.append(Remark("place_follows"))
    heard = [one for one in sent_to(incident, message.channel, message.address) if one.may_have_arrived]
    last = next((one for one in reversed(heard) if one is not message), None)
    is_changed = last and any((call.ordered_at or 0) >= last.created_at for call in calls)
    if last and is_changed and last.kind in BRIEFINGS and is_stronger(last.order, order):
        remarks.append(Remark("order_ended" if order == "inform" else "order_lowered"))
    return replace(
        notice,
        kind=notice.kind if heard else "callout",
        roles=roles,
        order=order,
        order_text=directive.text,
        go_to=destination(plan, situation, directive),
        first_report=first_report.as_sent(incident),
        radio=incident.radio_of(roles),
        sharers=tuple(replace(relay_order(incident, call, ""), role=incident.label(call.role)) for call in others),
        wants_answer=order != "inform",
        remarks=(*notice.remarks, *remarks),
    )


def _about_other_incidents(incident: Incident, moment: Moment, message: Message, is_farewell: bool) -> Iterator[Remark]:
    """A farewell names every incident that still wants the group, and a drill's briefing the live ones."""
    for other in moment.others(incident):
        if (is_farewell or (incident.overview.drill and other.live)) and calls_at(
            other, message.channel, message.address
        ):
            yield naming(Remark("still_on"), other, incident)
