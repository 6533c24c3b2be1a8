"""The commands that settle what an agency's alert proposes."""

from config.refusals import Conflict, Invalid
from config.sentences import sentence
from dispatcher.commands import activations, site_alarms
from dispatcher.engine.unit_of_work import UnitOfWork
from dispatcher.store import agency_alerts as store
from dispatcher.store.log_chain import audit
from policies.cap.case import Case
from policies.plan.schema import AXES
from policies.state.incident import Incident


async def accept(work: UnitOfWork, proposal: str, request: activations.Activation) -> Incident:
    """Activates a proposal. The incident then follows the alert's updates."""
    case = await open_case(work, proposal)
    if case.drill and not request.drill:
        raise Invalid("drill", sentence("The alert is an exercise: it can only be a drill"))
    if request.drill and not case.drill:
        raise Invalid("drill", sentence("The alert is actual: it must be live"))
    if (await work.state.plans.named(work.tx, request.plan)).plan.id != case.plan:
        raise Invalid("plan", sentence("The proposal is for another plan"), [case.plan])
    incident = await activate_case(work, case, request)
    await store.save_cases(work.tx, [case])
    return incident


async def dismiss(work: UnitOfWork, proposal: str) -> None:
    case = await open_case(work, proposal)
    case.open_until, case.dismissed = None, True
    site_alarms.follow_proposal(work, case)
    await store.save_cases(work.tx, [case])
    words = sentence(
        "Dismissed the proposal for {plan} from {agency}: {text}",
        plan=case.plan,
        agency=case.agency,
        text=case.situation.text,
    )
    await audit(work.tx, work.now, work.actor, "cap", words)
    work.state.shared.alerts_changed += 1


async def open_case(work: UnitOfWork, proposal: str) -> Case:
    for case in await store.open_cases(work.tx, work.now):
        if case.proposal == proposal:
            return case
    raise Conflict(
        sentence(
            "The proposal {proposal} is not open: it was settled, updated, cancelled or has expired",
            proposal=repr(proposal[:40]),
        )
    )


def activation_for(case: Case) -> activations.Activation:
    axes = {axis: getattr(case.situation, axis) for axis in AXES}
    return activations.Activation(
        case.plan, drill=case.drill, text=case.situation.text, requested_by=case.agency, **axes
    )


async def activate_case(work: UnitOfWork, case: Case, request: activations.Activation) -> Incident:
    incident = await activations.activate(work, request)
    incident.log(
        work.moment,
        "cap",
        sentence("Started on an alert from {agency}: {text}", agency=case.agency, text=case.situation.text),
    )
    case.incident, case.open_until = incident.overview.id, None
    site_alarms.follow_proposal(work, case)
    return incident
