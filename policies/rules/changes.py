"""A change of stage, colour, location, phase or text."""

from collections.abc import Mapping

from msgspec import Struct

from policies.plan.schema import AXES
from policies.rules import broadcast, ladder
from policies.rules.activation import call_roles, keep_rhythm, summary
from policies.rules.asking import ask_afresh
from policies.rules.punctuality import start_anew
from policies.rules.releasing import drop_roles
from policies.rules.telling import update
from policies.situation import Situation, describe, is_upgrade, roles_called
from policies.state.incident import Incident, Moment


class Change(Struct, frozen=True):
    """What the operator gave. Whatever is left out stays as it is."""

    axes: Mapping[str, str | None]
    text: str | None = None
    position: tuple[float, float] | None = None


def change(incident: Incident, moment: Moment, given: Change) -> None:
    incident.require_active()
    plan, before = incident.plan, incident.head.situation
    after = _situation_after(incident, given)
    if after == before:
        return
    matched, matches = roles_called(plan, before), roles_called(plan, after)
    upgrade = is_upgrade(plan, before, after)
    # A role that was released by hand stays released, unless things have got worse.
    added = [role for role in matches if not incident.call(role) and (upgrade or role not in matched)]
    # Real plans have gaps, so an upgrade releases nobody.
    dropped = [] if upgrade else [role for role in matched if role not in matches and incident.call(role)]
    kept = [call.role for call in incident.calls() if call.role not in dropped]
    already_asked = [responder for responder in incident.muster.everyone if responder.roles]

    incident.head.situation = after
    incident.log(moment, "change", f"Changed to {summary(plan, after)}", moment.actor)
    incident.bulletins.issue("Update", moment.now, after)
    if after.location != before.location:
        _move(incident, moment)
    for role in kept if upgrade else ():
        if incident.head.roles[role].state == "unfilled":  # the update is then its first step's text
            ladder.rewind(incident, moment, incident.head.roles[role])
    # Calling comes first, so that someone who moves from one role to another keeps their answer.
    call_roles(incident, moment, added)
    drop_roles(incident, moment, dropped)
    for responder in already_asked:
        if responder.roles and responder.unreachable and upgrade:
            ask_afresh(incident, moment, responder, incident.head.roles[responder.roles[0]])
        if responder.roles:
            update(incident, moment, responder)
    broadcast.alert(incident, moment, "update", kept)
    keep_rhythm(incident, moment)


def _move(incident: Incident, moment: Moment) -> None:
    """Nobody has arrived at the new place, and those who count get their time to reach it."""
    incident.head.moved_at = moment.now
    for responder in incident.muster.everyone:
        if responder.roles and responder.said_yes:
            responder.answer = "coming"
            if responder.post:
                start_anew(responder, responder.counts_for, moment.now)
            incident.muster.save(responder)


def _situation_after(incident: Incident, given: Change) -> Situation:
    before = incident.head.situation
    axes: dict[str, str | None] = {axis: (given.axes.get(axis) or "").strip() or before.on(axis) for axis in AXES}
    text = before.text if given.text is None else given.text
    moved = describe(incident.plan, axes).location != before.location
    # The old coordinates would send people to where the ship no longer is.
    return describe(incident.plan, axes, text, given.position or (None if moved else before.position))
