"""A new site's first drill, which calls one person: the administrator who asks for it.

It runs under a small plan of its own. That plan's only role is on no roster, and it has no groups, radio or roles to
wake, so no rule can reach anybody else.
"""

import secrets

from config.channels import MAIL, PHONE_TEXT
from config.refusals import Conflict
from config.sentences import sentence
from dispatcher.commands.activations import new_overview, open_record
from dispatcher.engine.unit_of_work import UnitOfWork
from dispatcher.store.plans import store_unlisted
from policies.operations import activation, staffing
from policies.plan.schema import Plan
from policies.plan.situation import Situation
from policies.review.incident_review import review
from policies.roles import ladder
from policies.state.incident import Incident
from rosters.person import Person

_STAGE = "first-drill"


async def start_first_drill(work: UnitOfWork, phone: str | None, email: str | None, title: str) -> Incident:
    """With no address nothing is sent, and the drill is answered on the responder's page."""
    incident = await _drill(work, phone, email, title)
    await open_record(work, work.edit(incident))
    work.review()
    work.state.shared.first_drill = incident.overview.id
    return incident


async def preview_first_drill(work: UnitOfWork, phone: str | None, email: str | None, title: str) -> Incident:
    """The drill is not stored, so nothing is sent. Its plan is, so that the drill itself has the same words."""
    incident = await _drill(work, phone, email, title)
    review(incident, work.moment)
    return incident


async def _drill(work: UnitOfWork, phone: str | None, email: str | None, title: str) -> Incident:
    if not work.state.shared.guided:
        raise Conflict(sentence("The guide has been closed"))
    if active := work.state.active():
        raise Conflict(sentence("Stand down {ref} first", ref=active[0].overview.ref))
    if not (loaded := await work.state.plans.latest(work.tx)):
        raise Conflict(sentence("Publish a plan first"))
    stored = await store_unlisted(work.tx, work.state.plans, _plan_like(loaded[0].plan, title), work.now)
    overview = await new_overview(work, stored, Situation(_STAGE), drill=True)
    incident, (role,) = activation.activate(overview, stored.plan, work.moment), stored.plan.roles
    # An id of its own, or the drill would follow a roster entry to its other addresses.
    person = Person(f"drill-{overview.id}", work.actor, phone=phone, email=email)
    staffing.add_person(incident, work.moment, person, role)
    # The ladder found nobody on the roster, and would raise its alarm at once.
    ladder.allow_time(incident, work.moment, incident.called(role))
    return incident


def _plan_like(site_plan: Plan, title: str) -> Plan:
    role = f"drill-{secrets.token_hex(6)}"
    own = {
        "stages": {_STAGE: {"label": title}},
        "roles": {role: {"label": title}},
        "callouts": [{"roles": [role]}],
        "escalations": {"default": [{"channels": [PHONE_TEXT, MAIL], "wait": "15m"}]},
    }
    return Plan.model_validate(site_plan.model_dump(include={"id", "title", "language", "timezone"}) | own)
