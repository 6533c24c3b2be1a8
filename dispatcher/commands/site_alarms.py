"""Alarms that arise outside any incident.

They are kept in a holder: a record like a finished incident's, with no roles. So they wake people, are acknowledged
by its ref, and have a log, in the same way as all others.
"""

from dispatcher.commands.activations import new_head, open_record
from dispatcher.engine.unit_of_work import Work
from dispatcher.store.plans import StoredPlan
from policies.attention import alarms
from policies.cap.case import Case
from policies.cap.matching import clipped
from policies.operations.activation import summary
from policies.plan.situation import MAX_TEXT, Situation
from policies.state.incident import Incident

HOLDER_SERVES_FOR = 86400


async def holder_for(work: Work, stored: StoredPlan) -> Incident:
    """Its plan says whom to wake."""
    for incident in work.site.incidents.values():
        head = incident.head
        is_fresh = work.now < head.activated_at + HOLDER_SERVES_FOR
        if head.holder and is_fresh and (head.plan, head.plan_version) == (stored.plan.id, stored.version):
            return work.edit(incident)
    head = await new_head(work, stored, Situation(next(iter(stored.plan.stages))), drill=False)
    head.holder, head.stood_down_at = True, work.now
    holder = Incident(head, stored.plan)
    await open_record(work, holder)
    return work.edit(holder)


async def announce_proposal(work: Work, stored: StoredPlan, case: Case) -> None:
    text = clipped(f"{case.agency}: {summary(stored.plan, case.situation)}", MAX_TEXT)
    key = ("agency_proposal", subject_of(case))
    earlier = next((holder for holder in work.site.incidents.values() if key in holder.alarms.open), None)
    holder = work.edit(earlier) if earlier else await holder_for(work, stored)
    alarms.raise_alarm(holder, work.moment, "agency_proposal", subject_of(case), text, renew=True)


def follow_proposal(work: Work, case: Case) -> None:
    """Its alarm lasts no longer than the proposal does."""
    for holder in work.site.incidents.values():
        if alarm := holder.alarms.open.get(("agency_proposal", subject_of(case))):
            work.edit(holder).timers.set("alarm_expires", str(alarm.number), case.open_until)
            if not case.is_open(work.now):
                alarms.clear(holder, work.moment, alarm.kind, alarm.subject)


def subject_of(case: Case) -> str:
    return f"{case.chain} {case.plan}"
