"""Sending people home: one person, or a role."""

from collections.abc import Collection, Sequence

from config.refusals import Conflict
from config.sentences import sentence
from policies.attention import alarms
from policies.outgoing import broadcast
from policies.people.notifications import bid_farewell, send_update
from policies.people.personal_orders import follow_roles
from policies.plan.free_text import operator_text
from policies.rhythm import status_calls
from policies.roles import ladder
from policies.roles.relays import update_relayers
from policies.state.incident import Incident, Moment
from policies.state.responder import Responder
from rosters.mentions import named


def release_role(incident: Incident, moment: Moment, role: str, text: str = "") -> None:
    incident.require_active()
    role, note = incident.called(role).role, operator_text(text)
    members = incident.muster.members(role)
    drop_roles(incident, moment, [role], note)
    for responder in members:
        if responder.roles:
            send_update(incident, moment, responder)
    update_relayers(incident, moment, role)


def release_person(incident: Incident, moment: Moment, person_id: str, text: str = "") -> None:
    """Sends one person home. Their roles stay called, so one that is now short goes on calling."""
    incident.require_active()
    responder, note = incident.responder(person_id), operator_text(text)
    if not responder.roles:
        raise Conflict(sentence("{name} has been released already", name=named(responder.person)))
    words = sentence("{name} is released", name=named(responder.person))
    incident.log(moment, "release", words, moment.actor, quote=note and f": {note}")
    release_from_roles(incident, moment, responder, responder.roles, note)


def release_from_roles(
    incident: Incident, moment: Moment, responder: Responder, roles: tuple[str, ...], note: str
) -> None:
    """Takes roles from a person, and keeps those roles' ladders from calling them back."""
    responder.released_from += roles
    _leave(incident, moment, responder, roles, note)


def drop_roles(incident: Incident, moment: Moment, roles: Sequence[str], note: str = "") -> None:
    """Releases roles, and tells those who are left with none. The caller has to send the others an update."""
    members = incident.muster.members(*roles)
    for role in roles:
        call = incident.overview.roles[role]
        call.state, call.have, call.present, call.next_step_at, call.covering = "released", 0, 0, None, False
        call.released_at, call.relief_at, call.outgoing, call.incoming = moment.now, None, 0, 0
        ladder.cancel_timers(incident, call)
        incident.timers.cancel("relay", role)
        incident.timers.cancel("handover", role)
        alarms.clear(incident, moment, "handover_overdue", role)
        alarms.clear(incident, moment, "role_unfilled", role)
        words = sentence("{role} is released", role=incident.label(role))
        incident.log(moment, "release", words, moment.actor, quote=note and f": {note}")
    for responder in members:
        _leave(incident, moment, responder, roles, note)
    broadcast.alert(incident, moment, "stand_down", roles, note)


def _leave(incident: Incident, moment: Moment, responder: Responder, roles: Collection[str], note: str) -> None:
    responder.former_roles = tuple(dict.fromkeys((*responder.former_roles, *responder.roles)))
    responder.roles = tuple(role for role in responder.roles if role not in roles)
    responder.dormant = tuple(role for role in responder.dormant if role not in roles)
    incident.muster.save(responder)
    follow_roles(incident, moment, responder)
    status_calls.clear_answered(incident, moment, responder.former_roles)
    if not responder.roles:
        responder.owes, responder.relief = (), None
        bid_farewell(incident, moment, responder, "release", note)
