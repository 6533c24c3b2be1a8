"""Which people a step of a role's ladder reaches."""

from collections.abc import Sequence

from policies.people.shifts import rostered_at
from policies.plan.schema import Step
from policies.state.incident import Incident, Moment
from policies.state.responder import Responder
from policies.state.role_call import RoleCall
from rosters.person import Person


def members_of_step(incident: Incident, moment: Moment, call: RoleCall, step: Step) -> Sequence[Person]:
    """Returns the step's tier in today's roster and those added by hand, without anyone sent home from this role."""
    tier = moment.roster.tiers(call.role, rostered_at(incident, moment, call)).get(step.tier, ())
    if call.added:
        tier = list({one.id: one for one in (*tier, *(incident.muster[n].person for n in call.added))}.values())
    known = ((person, incident.muster.find(person.id)) for person in tier)
    return [
        person
        for person, one in known
        if not (one and (_is_sent_home(moment, one, call) or stays_on_stand_by(incident, one, call)))
    ]


def stays_on_stand_by(incident: Incident, responder: Responder, call: RoleCall) -> bool:
    """Whether a person stands by for another role, or is being asked to, and is not to be taken from it for this one.

    They are not asked to be a relief, nor to fill a place that was open when an operator handed them their post.
    """
    if responder.order != "stand-by" or not responder.roles:
        return False
    if call.relief_at is None:
        was_open = (responder.took_over_at or 0) >= max(call.called_at, call.opened_at)
        return was_open and call.order == "go" and responder.post is not None
    others = (incident.overview.roles[role] for role in responder.roles if role != call.role)
    return bool(responder.post) or (responder.is_awaited and any(one.state == "calling" for one in others))


def _is_sent_home(moment: Moment, responder: Responder, call: RoleCall) -> bool:
    if responder.rests_until is not None and not responder.roles:
        return max(moment.now, call.relief_at or 0) < responder.rests_until
    return call.role in responder.released_from


def reaches_someone_new(incident: Incident, moment: Moment, call: RoleCall, step: Step) -> bool:
    if step.report_to:
        return False
    responders = (incident.muster.find(person.id) for person in members_of_step(incident, moment, call, step))
    return any(one is None or call.role not in one.roles or call.role in one.dormant for one in responders)
