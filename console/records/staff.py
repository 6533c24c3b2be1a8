"""The forms about people: who holds each post, how to reach them, who has checked in, and who is missing."""

from config.sentences import Translate
from console.records.sheet import Box, Cell, Sheet, Table
from console.records.units import unit_check_ins, unit_resources
from console.views.times import when
from policies.rhythm.staff_lists import ListName, contacts, holders, is_as_issued
from policies.state.incident import Incident
from policies.state.responder import Responder
from policies.state.role_call import RoleCall

NAMES_IN_A_BOX = 6


def assignment_list(incident: Incident, _now: float, _: Translate) -> Sheet:
    rows: list[list[Cell]] = []
    for call in incident.calls():
        post = [incident.label(call.role), _superior_label(incident, call.role)]
        for one in holders(incident, call.role):
            rows.append([*post, one.person.name, one.person.organisation, _presence(one, _)])
        if gap := _gap(incident, call, _):
            rows.append([*post, None, None, gap])
    columns = (_("Post"), _("Reports to"), _("Name"), _("Organisation"), _("Status"))
    return Sheet([Table("", columns, rows)], _issue(incident, "203", _))


def organisation_chart(incident: Incident, now: float, _: Translate) -> Sheet:
    boxes = {call.role: _box(incident, call, _) for call in incident.calls()}
    tops: list[Box] = []
    for role, box in boxes.items():
        superior = next((above for above in _chain_of_command(incident, role) if above in boxes), None)
        (boxes[superior].below if superior else tops).append(box)
    return Sheet(assignment_list(incident, now, _).tables, chart=tops)


def contact_list(incident: Incident, _now: float, _: Translate) -> Sheet:
    channels = incident.plan.radio.channels
    rows: list[list[Cell]] = []
    for role, responder in contacts(incident):
        person, radio = responder.person, ", ".join(channels[key].name for key in incident.radio_of(responder.roles))
        phones = (*person.phones, person.pager and f"{_('Pager')} {person.pager}")
        radios = (radio, person.issi and f"ISSI {person.issi}")
        ways = ["\n".join(filter(None, phones)), person.email, person.call_sign, "\n".join(filter(None, radios))]
        rows.append([incident.label(role), person.name, person.organisation, *ways, _presence(responder, _)])
    columns = (_("Post"), _("Name"), _("Organisation"), _("Phone"), _("Email"), _("Call sign"), _("Radio"), _("Status"))
    return Sheet([Table("", columns, rows)], _issue(incident, "205a", _))


def check_in_list(incident: Incident, now: float, _: Translate) -> Sheet:
    """Lists people in order of arrival. Those on their way follow, with room to check them in by pen."""
    everyone = incident.muster.everyone
    listed = [one for one in everyone if one.checked_in_at or (one.state == "coming" and one.order == "go")]
    end = incident.overview.stood_down_at or now
    rows: list[list[Cell]] = []
    for one in sorted(listed, key=lambda one: (one.checked_in_at is None, one.checked_in_at or one.number)):
        role, came, left = one.post or (one.roles or one.former_roles)[0], one.checked_in_at, one.checked_out_at
        # Nothing records when someone who was released without checking out left.
        stayed = max((left or end) - came, 0) // 60 if came and (left or one.roles) else None
        times = map(when, (one.asked_at, one.expected_at, came, left))
        post = incident.label(role) + (f" ({_('Stand by')})" if one.order == "stand-by" else "")
        who = [one.person.name, post, one.person.organisation]
        rows.append([*who, *times, None if stayed is None else int(stayed)])
    times_named = (_("Called"), _("Expected"), _("Checked in"), _("Checked out"), _("Minutes on duty"))
    people = Table("", (_("Name"), _("Post"), _("Organisation"), *times_named), rows)
    return Sheet([people, *unit_check_ins(incident, _)])


def resources(incident: Incident, _now: float, _: Translate) -> Sheet:
    """Those who are only informed are no resource, and are left out."""
    calls = [call for call in incident.calls() if call.order != "inform"]
    counts = [_counts(incident, call) for call in calls]
    orders = {"go": _("Go"), "stand-by": _("Stand by")}
    rows: list[list[Cell]] = [
        [incident.label(call.role), *row, orders[call.order]] for call, row in zip(calls, counts, strict=True)
    ]
    standing_by = sum(call.have for call in calls if call.order == "stand-by")
    # Someone with several roles fills one place but is in reserve for each, so the reserves have no sum.
    total: list[Cell] = [_("Total"), *(sum(row[column] for row in counts) for column in range(4)), None, None]
    total.append(_("%(count)s standing by") % {"count": standing_by} if standing_by else None)
    columns = (_("Required"), _("Have"), _("Still needed"), _("Arrived"), _("Only if needed"), _("Waiting"), _("Order"))
    note = _("Have: coming in time, or arrived. A surplus in one role does not make up for another.")
    if any(call.order == "stand-by" for call in calls):
        note += " " + _("Those who stand by have not said that they will go.")
    roles = Table("", (_("Role"), *columns), rows, total, note)
    return Sheet([roles, *_reliefs(incident, calls, _), *unit_resources(incident, _)])


def _counts(incident: Incident, call: RoleCall) -> list[int]:
    members = incident.muster.members(call.role)
    arrived = sum(one.post == call.role and one.state == "arrived" and not one.relief for one in members)
    others = [sum(one.state == state and not one.relief for one in members) for state in ("limited", "waiting")]
    return [call.need, call.have, max(call.need - call.have, 0), arrived, *others]


def _reliefs(incident: Incident, calls: list[RoleCall], _: Translate) -> list[Table]:
    rows: list[list[Cell]] = []
    for call in (call for call in calls if call.relief):
        still_needed = max(min(call.need, call.have) - call.lined_up, 0)
        due = call.relief_at or min(
            (one.relief.due_at for one in incident.muster.group("incoming", call.role) if one.relief), default=None
        )
        rows.append([incident.label(call.role), call.incoming + still_needed, call.incoming, still_needed, when(due)])
    columns = (_("Role"), _("Required"), _("Have"), _("Still needed"), _("Handover"))
    note = _("A relief is not counted above until the handover.")
    return [Table(_("Reliefs"), columns, rows, note=note)] if rows else []


def _issue(incident: Incident, name: ListName, _: Translate) -> list[tuple[str, Cell]]:
    issue = incident.overview.lists.get(name)
    if issue is None:
        return [(_("Issue"), _("Draft: not issued yet"))]
    words = _("No. %(number)s") if is_as_issued(incident, name) else _("Draft: changed since no. %(number)s")
    return [(_("Issue"), words % {"number": issue.number}), (_("Last issued"), when(issue.at))]


def _presence(responder: Responder, _: Translate) -> str:
    if responder.said_yes and responder.relief:
        return _("Relief")
    if responder.said_yes and responder.order == "stand-by":
        return _("Standing by")
    return {"arrived": _("Arrived"), "limited": _("Only if needed")}.get(responder.state, _("Coming"))


def _gap(incident: Incident, call: RoleCall, _: Translate) -> str:
    """What to say of the places that no named person fills."""
    if via := incident.plan.roles[call.role].via:
        words = _("Told by %(role)s") if call.relayed_at else _("To be told by %(role)s")
        return words % {"role": incident.label(via)}
    if call.order == "inform":
        return _("Informed") if call.state == "informed" else _("Not told")
    return _("%(count)s vacant") % {"count": call.need - call.have} if call.have < call.need else ""


def _box(incident: Incident, call: RoleCall, _: Translate) -> Box:
    names = [one.person.name for one in holders(incident, call.role)]
    more = f"+{len(names) - NAMES_IN_A_BOX}" if len(names) > NAMES_IN_A_BOX else ""
    order = _("Stand by") if call.order == "stand-by" else ""
    lines = list(filter(None, (order, *names[:NAMES_IN_A_BOX], more, _gap(incident, call, _))))
    return Box(incident.label(call.role), lines, call.have < call.need, [])


def _superior_label(incident: Incident, role: str) -> str | None:
    superior = incident.plan.roles[role].reports_to
    return superior and incident.label(superior)


def _chain_of_command(incident: Incident, role: str) -> list[str]:
    """Returns the roles above this one, nearest first. If they lead back to it, it has none."""
    chain = [role]
    while (above := incident.plan.roles[chain[-1]].reports_to) and above not in chain:
        chain.append(above)
    return [] if above == role else chain[1:]
