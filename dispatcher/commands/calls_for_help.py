"""The command for a call for help, by text, key or radio: find whom to wake, also when no incident is active."""

from collections.abc import Sequence

import structlog

from config.sentences import Words
from dispatcher.commands.site_alarms import holder_for
from dispatcher.engine.unit_of_work import UnitOfWork
from policies.attention import calls_for_help, strangers
from policies.attention.calls_for_help import Involved
from policies.people.shared_phones import speaker
from policies.rhythm import status_calls
from policies.state.incident import Incident
from policies.state.responder import Responder
from rosters.person import Person

logger = structlog.get_logger()


async def help_person(
    work: UnitOfWork, person: Person, involved: Sequence[Involved], by: Words, words: str = "", phone: str = ""
) -> list[Incident]:
    """Raises the alarm, and returns the incidents that hold it. `involved` names those that the call came through."""
    others = (one for one in work.state.active() if all(one is not incident for incident, _ in involved))
    elsewhere = [(one, there) for one in others if (there := _part_in(one, person, phone))]
    takers = calls_for_help.concerned([*elsewhere, *involved], work.now)
    if not takers and (holder := await _holder(work, person)):
        takers = [(holder, holder.muster.enrol(person))]
    for incident, responder in takers:
        moment = work.moment_of(responder.person)
        status_calls.note_status(work.edit(incident), moment, responder, "need_help", by=by, text=words)
    return [incident for incident, _ in takers]


async def help_stranger(
    work: UnitOfWork, who: str, words: str, wakes: bool = True, is_unit: bool = False
) -> list[Incident]:
    takers = [work.edit(incident) for incident in work.state.active() if incident.live]
    if not takers and (holder := await _holder(work, None)):
        takers = [holder]
    strangers.note_call_for_help(takers, work.moment, who, words, wakes, is_unit)
    return takers


def _part_in(incident: Incident, person: Person, phone: str) -> Responder | None:
    """Returns the caller's record in the incident or, if they were not called, that of someone sharing the phone."""
    own, sharer = incident.muster.find(person.id), speaker(incident, phone) if incident.live else None
    return own if own and own.roles else sharer or own


async def _holder(work: UnitOfWork, person: Person | None) -> Incident | None:
    """Returns a holder for the alarm. Prefers a plan that has somebody to wake, then one with the caller's role."""
    roster, held = work.state.roster, {one.role for one in person.roles} if person else set()

    def wakes_somebody(roles: tuple[str, ...]) -> bool:
        return any(one != person for role in roles for tier in roster.tiers(role, work.now).values() for one in tier)

    stored = max(
        await work.state.plans.latest(work.tx),
        key=lambda one: (wakes_somebody(one.plan.roles_to_wake()), bool(held & one.plan.roles.keys())),
        default=None,
    )
    if stored is None:
        logger.error("call_for_help_with_no_plan")
        return None
    return await holder_for(work, stored)
