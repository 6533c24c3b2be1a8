"""Alarms that arise outside any incident.

They are kept in a holder: a record like a finished incident's, with no roles. So they wake people, are acknowledged
by its ref, and have a log, in the same way as all others.
"""

from dispatcher.commands.activations import new_overview, open_record
from dispatcher.engine.unit_of_work import UnitOfWork
from dispatcher.store.plans import StoredPlan
from policies.attention import alarms
from policies.cap.case import Case
from policies.cap.matching import clipped
from policies.operations.activation import summary
from policies.plan.free_text import MAX_TEXT
from policies.plan.situation import Situation
from policies.state.incident import Incident

HOLDER_SERVES_FOR = 86400


async def holder_for(work: UnitOfWork, stored: StoredPlan) -> Incident:
    """Returns a recent holder under this plan, or opens one. The plan says whom its alarms wake."""
    for incident in work.state.incidents.values():
        overview = incident.overview
        is_fresh = work.now < overview.activated_at + HOLDER_SERVES_FOR
        if overview.holder and is_fresh and (overview.plan, overview.plan_version) == (stored.plan.id, stored.version):
            return work.edit(incident)
    overview = await new_overview(work, stored, Situation(next(iter(stored.plan.stages))), drill=False)
    overview.holder, overview.stood_down_at = True, work.now
    holder = Incident(overview, stored.plan)
    await open_record(work, holder)
    return work.edit(holder)


async def announce_proposal(work: UnitOfWork, stored: StoredPlan, case: Case) -> None:
    text = clipped(f"{case.agency}: {summary(stored.plan, case.situation)}", MAX_TEXT)
    key = ("agency_proposal", subject_of(case))
    earlier = next((holder for holder in work.state.incidents.values() if key in holder.alarms.open), None)
    holder = work.edit(earlier) if earlier else await holder_for(work, stored)
    alarms.raise_alarm(holder, work.moment, "agency_proposal", subject_of(case), text, renew=True)


def follow_proposal(work: UnitOfWork, case: Case) -> None:
    """Makes the proposal's alarm expire with the proposal, and clears it if the proposal has closed."""
    for holder in work.state.incidents.values():
        if alarm := holder.alarms.open.get(("agency_proposal", subject_of(case))):
            work.edit(holder).timers.set("alarm_expires", str(alarm.number), case.open_until)
            if not case.is_open(work.now):
                alarms.clear(holder, work.moment, alarm.kind, alarm.subject)


def subject_of(case: Case) -> str:
    return f"{case.chain} {case.key}"
