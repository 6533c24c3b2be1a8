"""The activation command, and its preview."""

import secrets

from msgspec import Struct
from sqlalchemy import bindparam, select

from config.sentences import sentence
from dispatcher.engine.unit_of_work import UnitOfWork
from dispatcher.store.incidents import next_number
from dispatcher.store.log_chain import audit
from dispatcher.store.plans import StoredPlan
from dispatcher.store.schema import incidents
from policies.operations import activation, comms_test
from policies.plan.free_text import operator_text
from policies.plan.situation import Situation, describe, with_places
from policies.record import first_report
from policies.review.incident_review import review
from policies.state.incident import DAEMON, Incident
from policies.state.log import Details
from policies.state.overview import Overview

REF_RESTS_FOR = 30 * 86400
# Not I or O, which read as digits, nor E, H, M or T, which run into an ETA such as "1 h30" or "t15".
_REF_LETTERS = "ABCDFGJKLNPQRSUVWXYZ"
_TRIES_PER_LENGTH = 8

_REF_IN_USE = select(incidents.c.id).where(
    incidents.c.ref == bindparam("ref"),
    incidents.c.stood_down_at.is_(None) | (incidents.c.stood_down_at > bindparam("since")),
)


class Activation(Struct, frozen=True):
    """What the operator gave, not yet checked against the plan."""

    plan: str
    stage: str
    drill: bool
    colour: str | None = None
    location: str | None = None
    phase: str | None = None
    text: str = ""
    position: tuple[float, float] | None = None
    requested_by: str = ""
    first_report: dict[str, str] = {}
    places: dict[str, str] = {}


async def activate(work: UnitOfWork, request: Activation) -> Incident:
    incident = await _start(work, request)
    for test in (other for other in work.state.active() if other.overview.test and not request.drill):
        comms_test.end(test, work.moment, sentence("The test gave way to incident {ref}", ref=incident.overview.ref))
    await open_record(work, work.edit(incident))
    work.review()
    return incident


async def open_record(work: UnitOfWork, incident: Incident) -> None:
    """Adds a new incident to the live state, and notes it in the audit log so that it cannot be deleted unnoticed."""
    work.state.add(incident)
    details = Details(incident=incident.overview.id)
    await audit(work.tx, work.now, DAEMON, "incident", sentence("Incident {ref}", ref=incident.overview.ref), details)


async def preview(work: UnitOfWork, request: Activation) -> Incident:
    """Returns the incident that the activation would start. It is not stored, so nothing is sent."""
    incident = await _start(work, request)
    review(incident, work.moment)
    return incident


async def _start(work: UnitOfWork, request: Activation) -> Incident:
    stored = await work.state.plans.named(work.tx, request.plan)
    axes = {"stage": request.stage, "colour": request.colour, "location": request.location, "phase": request.phase}
    situation = describe(stored.plan, axes, request.text, request.position)
    overview = await new_overview(work, stored, with_places(stored.plan, situation, request.places), request.drill)
    overview.requested_by = operator_text(request.requested_by, "requested_by", 200)
    overview.first_report = first_report.checked(stored.plan, request.first_report)
    return activation.activate(overview, stored.plan, work.moment)


async def new_overview(work: UnitOfWork, stored: StoredPlan, situation: Situation, drill: bool) -> Overview:
    return Overview(
        id=secrets.token_hex(6),
        number=max(
            [await next_number(work.tx), *(other.overview.number + 1 for other in work.state.incidents.values())]
        ),
        ref=await _unused_ref(work),
        plan=stored.plan.id,
        plan_version=stored.version,
        drill=drill,
        situation=situation,
        activated_at=work.now,
        activated_by=work.actor,
        secret=secrets.token_urlsafe(24),
        roles={},
    )


async def _unused_ref(work: UnitOfWork) -> str:
    """Returns a free ref such as K47. It has more than two digits only when those run short."""
    in_memory = {incident.overview.ref for incident in work.state.incidents.values()}
    lowest = 10
    while True:
        for _ in range(_TRIES_PER_LENGTH):
            ref = f"{secrets.choice(_REF_LETTERS)}{lowest + secrets.randbelow(9 * lowest)}"
            values = {"ref": ref, "since": work.now - REF_RESTS_FOR}
            if ref not in in_memory and not await work.tx.fetch(_REF_IN_USE, values):
                return ref
        lowest *= 10
