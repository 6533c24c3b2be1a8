"""Bringing a plan's proposal or incident in step with how an agency's warning stands."""

import secrets

from config.sentences import Sentence, joined, sentence
from dispatcher.commands import site_alarms
from dispatcher.commands.proposals import activate_case, activation_for
from dispatcher.engine.unit_of_work import UnitOfWork
from dispatcher.store.agency_alerts import AlertOutcome
from policies.cap.alert import Alert
from policies.cap.case import Case
from policies.cap.matching import Match
from policies.cap.standing import Standing
from policies.operations import agency_updates
from policies.plan.schema import AXES, Plan
from policies.state.incident import Incident

AUTOMATIC_WITHIN = 3600  # seconds since it was sent; an older alert may come from a gateway's backlog
OPEN_FOR = 86400  # seconds that a proposal stays open if its alert gives no expiry

Result = tuple[AlertOutcome, Sentence]


async def active_incident(work: UnitOfWork, case: Case) -> Incident | None:
    incident = await work.incident(case.incident) if case.incident else None
    return incident if incident and incident.active else None


async def settle_case(work: UnitOfWork, plan: Plan, case: Case, standing: Standing, news: Alert) -> Result | None:
    """Returns what was done, if anything. `news` is the message that has just come."""
    incident, found = await active_incident(work, case), standing.found
    if not standing.deciders or standing.numbers == case.decided_by:
        if incident:
            agency_updates.note_aside(work.edit(incident), work.moment, case, news)
        return None
    is_new_event = case.cancelled or work.now - case.changed_at > OPEN_FOR
    case.decided_by, case.cancelled, case.changed_at = standing.numbers, standing.is_cancelled, work.now
    case.wakes = found.rule.wake if found else case.wakes
    if incident:
        return _follow(work, work.edit(incident), case, standing)
    if is_new_event or case.cancelled:
        case.dismissed, case.woken_for, case.incident = False, None, None
    if found:
        return await _propose(work, plan, case, found, standing.deciders[-1].alert, news)
    return withdraw(work, case)


def withdraw(work: UnitOfWork, case: Case) -> Result | None:
    if not case.is_open(work.now):
        return None
    case.open_until = None
    site_alarms.follow_proposal(work, case)
    return "withdrawn", sentence("The proposal for {plan} is withdrawn", plan=case.plan)


async def _propose(work: UnitOfWork, plan: Plan, case: Case, found: Match, alert: Alert, news: Alert) -> Result:
    is_the_same = all(found.situation.on(axis) == case.situation.on(axis) for axis in AXES)
    is_ended_here = case.dismissed or case.incident is not None
    if is_ended_here and is_the_same and news.message_type != "Alert" and not case.is_open(work.now):
        return "ignored", sentence("The same situation under {plan} has been dismissed or stood down", plan=plan.id)
    case.situation, case.agency, case.stands_down = found.situation, found.agency, found.rule.stand_down_on_cancel
    hindrance = (
        sentence("An operator has ended or dismissed this")
        if is_ended_here
        else _why_not_automatic(work, plan, case, alert)
    )
    if found.rule.automatic and not hindrance:
        incident = await activate_case(work, case, activation_for(case))
        return "activated", sentence("Activated {ref} under {plan}", ref=incident.overview.ref, plan=plan.id)
    case.proposal, case.open_until = secrets.token_hex(4), found.expires or work.now + OPEN_FOR
    if found.rule.automatic:
        return "proposed", joined(". ", [sentence("Proposed under {plan}, not automatically", plan=plan.id), hindrance])
    return "proposed", sentence("Proposed under {plan}", plan=plan.id)


def _follow(work: UnitOfWork, incident: Incident, case: Case, standing: Standing) -> Result:
    alert, found = standing.deciders[-1].alert, standing.found
    if standing.is_cancelled:
        agency_updates.follow_cancel(incident, work.moment, case, alert)
    else:
        agency_updates.follow_update(incident, work.moment, case, alert, found)
    if found:
        case.situation, case.stands_down = found.situation, found.rule.stand_down_on_cancel
    return "followed", sentence("Passed on to incident {ref}", ref=incident.overview.ref)


def _why_not_automatic(work: UnitOfWork, plan: Plan, case: Case, alert: Alert) -> Sentence | None:
    """Returns the reason why this alert must wait for an operator, or None if it may activate the plan itself."""
    if case.drill:
        return sentence("It is an exercise")
    if abs(work.now - alert.sent) > AUTOMATIC_WITHIN:
        return sentence("It was not sent within the last hour")
    for other in (one for one in work.state.active() if one.plan.id == plan.id and not one.overview.drill):
        situation = other.overview.situation
        is_there = situation.location == case.situation.location or not plan.locations
        if is_there and not agency_updates.is_graver(plan, situation, case.situation):
            return sentence("Incident {ref} is active there already", ref=other.overview.ref)
    return None
