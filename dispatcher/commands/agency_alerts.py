"""The command for another agency's alert: store it, link it to earlier ones, and apply each plan's CAP rules."""

import secrets
from typing import get_args

from config.sentences import Sentence, joined, sentence
from dispatcher.commands import site_alarms
from dispatcher.commands.proposals import activate_case, activation_for
from dispatcher.engine.unit_of_work import UnitOfWork
from dispatcher.store import agency_alerts as store
from dispatcher.store.agency_alerts import AlertOutcome, ReceivedAlert
from policies.cap.alert import Alert
from policies.cap.case import Case
from policies.cap.matching import Match, clipped, match
from policies.operations import agency_updates
from policies.plan.schema import AXES, Plan
from policies.plan.situation import goes_beyond
from policies.state.incident import Incident

AUTOMATIC_WITHIN = 3600  # seconds since it was sent; an older alert may come from a gateway's backlog
OPEN_FOR = 86400  # seconds that a proposal stays open if its alert gives no expiry

_Result = tuple[AlertOutcome, Sentence]


async def receive_alert(work: UnitOfWork, alert: Alert, is_own: bool) -> ReceivedAlert:
    if earlier := await store.received_before(work.tx, alert):
        earlier.outcome = "repeat"
        earlier.explain(sentence("It was received before, and nothing was done again"))
        return earlier
    received = ReceivedAlert(
        await store.next_alert_number(work.tx),
        work.now,
        clipped(alert.sender, 500),
        clipped(alert.identifier, 500),
        alert.sent,
        alert.status,
        alert.message_type,
        clipped(alert.headline, 300),
    )
    chain = None
    if reason := _why_ignored(alert, is_own):
        received.explain(reason)
    else:
        place = await store.join_chain(work.tx, alert, received.number, work.now)
        chain = place.number
        if _is_overtaken(alert, place.last_sent):
            received.explain(sentence("A later message has replaced it"))
        else:
            await _apply_to_plans(work, alert, chain, received)
    await store.save_received(work.tx, alert, received, chain)
    work.state.shared.alerts_changed += 1
    return received


def _why_ignored(alert: Alert, is_own: bool) -> Sentence | None:
    if alert.status not in ("Actual", "Exercise"):
        return sentence("Its status is {status}", status=alert.status)
    if alert.message_type in ("Ack", "Error"):
        return sentence("Its type is {type}", type=alert.message_type)
    return sentence("It is this site's own message") if is_own else None


def _is_overtaken(alert: Alert, last_sent: float | None) -> bool:
    """Whether a later message has come already. CAP times are whole seconds, so in a tie the first Alert loses."""
    if last_sent is None:
        return False
    return alert.sent < last_sent or (alert.sent == last_sent and alert.message_type == "Alert")


async def _apply_to_plans(work: UnitOfWork, alert: Alert, chain: int, received: ReceivedAlert) -> None:
    cases = {case.plan: case for case in await store.cases_of(work.tx, chain)}
    results: list[_Result] = []
    woken: set[tuple[str, ...]] = set()  # the roles woken so far, since two plans may have the same chief
    for stored in await work.state.plans.latest(work.tx):
        plan = stored.plan
        found = None if alert.message_type == "Cancel" else match(plan, alert, work.now)
        if found and plan.id not in cases:
            cases[plan.id] = Case(
                chain, plan.id, alert.status == "Exercise", found.situation, found.agency, work.now, ""
            )
        if case := cases.get(plan.id):
            results.append(await _apply_to_case(work, plan, case, alert, found))
            case.changed_at, first_woken = work.now, plan.roles_to_wake(None)[:1]
            if case.is_open(work.now) and case.wakes and not case.drill and agency_updates.is_news(plan, case):
                case.woken_for = case.situation
                if first_woken not in woken:
                    await site_alarms.announce_proposal(work, stored, case)
                woken.add(first_woken)
            site_alarms.follow_proposal(work, case)
    await store.save_cases(work.tx, cases.values())
    nothing: _Result = ("ignored", _why_nothing(alert, work.now))
    received.outcome = min(results or [nothing], key=lambda one: get_args(AlertOutcome).index(one[0]))[0]
    received.explain(joined(". ", {str(reason): reason for _, reason in results or [nothing]}.values()))
    received.incidents = tuple(case.incident for case in cases.values() if case.incident)
    received.proposals = tuple(case.proposal for case in cases.values() if case.is_open(work.now))


def _why_nothing(alert: Alert, now: float) -> Sentence:
    if alert.message_type == "Cancel":
        return sentence("It cancels nothing that is proposed or active here")
    if alert.infos and all(info.is_over(now) for info in alert.infos):
        return sentence("It has expired, or gives the all-clear")
    return sentence("No rule of any plan meets it")


async def _apply_to_case(work: UnitOfWork, plan: Plan, case: Case, alert: Alert, found: Match | None) -> _Result:
    incident = await work.incident(case.incident) if case.incident else None
    case.wakes = found.rule.wake if found else case.wakes
    if incident and incident.active:
        return _follow(work, work.edit(incident), case, alert, found)
    if alert.message_type == "Cancel" or work.now - case.changed_at > OPEN_FOR:
        # A later alert counts as a new event, even if it cites this one.
        case.dismissed, case.woken_for, case.incident = False, None, None
    if not found:
        if case.is_open(work.now) and (alert.infos or alert.message_type == "Cancel"):
            case.open_until = None
            return "withdrawn", sentence("The proposal for {plan} is withdrawn", plan=plan.id)
        return "ignored", _why_nothing(alert, work.now)
    is_the_same = all(found.situation.on(axis) == case.situation.on(axis) for axis in AXES)
    is_ended_here = case.dismissed or case.incident is not None
    if is_ended_here and is_the_same and alert.message_type == "Update" and not case.is_open(work.now):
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


def _follow(work: UnitOfWork, incident: Incident, case: Case, alert: Alert, found: Match | None) -> _Result:
    if alert.message_type == "Cancel":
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
    for other in (one for one in work.state.active() if one.plan == plan and not one.overview.drill):
        situation = other.overview.situation
        is_there = situation.location == case.situation.location or not plan.locations
        if is_there and not goes_beyond(plan, situation, case.situation):
            return sentence("Incident {ref} is active there already", ref=other.overview.ref)
    return None
