"""A requested edit of duty as a draft, and the gaps that it would open. The API and the previews share this."""

from msgspec import Struct
from msgspec.structs import replace

from config.refusals import Forbidden, NotFound
from config.sentences import sentence
from console.bodies.duty import AbsenceEdit, CoverEdit, Edit, ExchangeEdit, Removal, RotationEdit, WeeklyEdit
from console.views.duty_calendar import Outlook, outlook_of
from console.views.times import when
from console.wiring.forecasts import aside
from console.wiring.hub import Hub
from dispatcher.access.tokens import Caller
from dispatcher.commands import absences, duty, duty_drafts
from dispatcher.commands.duty_drafts import AbsenceDraft, Draft, DutyDraft
from dispatcher.engine.unit_of_work import UnitOfWork
from policies.plan.schema import Plan
from policies.plan.values import time_zone_named
from policies.readiness.demands import Demands
from policies.readiness.watches import Watch, gaps_opened, merged, watches
from rosters.duty.directory import Directory
from rosters.duty_periods import Override
from rosters.scope import Scope
from rosters.wall_clock import instant

ENDLESS_DAYS = 90  # how far an edit with no end is followed
MOST_DAYS = 731


class Effect(Struct, frozen=True):
    plan: Plan
    role: str
    watches: list[Watch]
    opened: list[Watch]


async def draft_of(work: UnitOfWork, caller: Caller, role: str, edit: Edit) -> Draft:
    """Refuses whatever saving would refuse."""
    await duty.duty_of(work, role)
    duty_drafts.check_revision(work.state.roster, role, edit.revision)
    if isinstance(edit, AbsenceEdit | WeeklyEdit):
        return await _absence(work, caller, edit)
    if isinstance(edit, Removal) and edit.what == "absence":
        person = absences.owner_of(work, edit.id)
        caller.scope.check_people([person])
        left = absences.absences_of(work, person).without(edit.id)
        return AbsenceDraft(person, left, absences.removal_in_words(person, edit.id), work.now)
    caller.scope.check_role(work.state.roster, role)
    is_schedule = isinstance(edit, RotationEdit) or (isinstance(edit, Removal) and edit.what != "swap")
    if is_schedule and not caller.may("admin", scoped=True):
        raise Forbidden(sentence("Only an administrator may change rotations and uploaded shifts"))
    draft = await _duty(work, caller, role, edit)
    duty.check_size(draft.duty, work.now)
    return draft


async def foresee(hub: Hub, caller: Caller, role: str, edit: Edit) -> tuple[Outlook, list[Effect]]:
    async def command(work: UnitOfWork) -> tuple[Outlook, Draft]:
        return await outlook_of(work, hub.settings.channels, caller.scope), await draft_of(work, caller, role, edit)

    outlook, draft = await hub.engine.run(command)
    return outlook, await aside(lambda: effects_of(outlook, draft))


def people_of_cover(work: UnitOfWork, scope: Scope, person: str, replaces: str | None) -> tuple[str, str | None]:
    """Their ids. Only the scope is searched, so that no refusal tells of anyone outside it."""
    directory = Directory(scope.part_of(work.state.roster))
    return directory.find("person", person).id, directory.find("replaces", replaces).id if replaces else None


def gaps_view(effects: list[Effect]) -> dict[str, object]:
    gaps = [
        {"plan": effect.plan.id, "role": effect.role, "from": when(gap.start), "to": when(gap.end)}
        | {"need": gap.need, "on_duty": len(gap.people), "reserves": gap.reserves}
        for effect in effects
        for gap in effect.opened
    ]
    return {"opens": gaps}


def effects_of(outlook: Outlook, draft: Draft) -> list[Effect]:
    """One for each role that the draft touches, in each plan that has the role."""
    before, roles = outlook.conditions, draft.roles(outlook.conditions.roster)
    after, start = replace(before, roster=draft.applied_to(before.roster)), max(draft.start, before.now)
    end = min(draft.end or start + ENDLESS_DAYS * 86400, start + MOST_DAYS * 86400)
    found = []
    for plan in (plan for plan in outlook.plans if roles & plan.roles.keys()):
        demands = Demands(plan)
        for role in (role for role in outlook.roles(plan) if role in roles):
            old, new = (list(watches(plan, demands, one, role, start, end)) for one in (before, after))
            found.append(Effect(plan, role, merged(new), gaps_opened(old, new)))
    return found


async def _duty(
    work: UnitOfWork, caller: Caller, role: str, edit: RotationEdit | CoverEdit | ExchangeEdit | Removal
) -> DutyDraft:
    stored, zone = await duty.duty_of(work, role), edit.timezone

    async def cover(person: str, start: str | None, end: str, replaces: str | None) -> Override:
        person, replaces = people_of_cover(work, caller.scope, person, replaces)
        drawn = await duty.draw_up_override(work, role, person, start, end, replaces, zone)
        return replace(drawn, start=max(drawn.start, work.now))

    match edit:
        case RotationEdit():
            new = await duty.draw_up_rotation(work, role, edit.turns, edit.start, edit.length, edit.on_for, zone)
            end = max(instant(new.start, new.timezone), work.now) + ENDLESS_DAYS * 86400
            return DutyDraft(role, duty_drafts.with_rotation(stored, edit.id, new), work.now, end)
        case CoverEdit():
            return duty_drafts.with_cover(
                role, stored, edit.id, await cover(edit.person, edit.from_, edit.to, edit.replaces)
            )
        case ExchangeEdit(first=one, second=other):
            first = await cover(other.person, one.from_, one.to, one.person)
            second = await cover(one.person, other.from_, other.to, other.person)
            zone = await duty.zone_of(work, role, zone)
            return duty_drafts.with_exchange(work.state.roster, role, zone, first, second)
        case Removal(what="swap"):
            return duty_drafts.without_swap(role, stored, edit.id)
        case Removal(what="rotation"):
            return DutyDraft(role, duty_drafts.with_rotation(stored, edit.id, None), work.now)
    return DutyDraft(role, replace(stored, calendar=None), work.now)


async def _absence(work: UnitOfWork, caller: Caller, edit: AbsenceEdit | WeeklyEdit) -> AbsenceDraft:
    person = work.state.roster.people[Directory(caller.scope.part_of(work.state.roster)).find("person", edit.person).id]
    caller.scope.check_people([person])
    stored = absences.absences_of(work, person)
    zone = time_zone_named(edit.timezone) if edit.timezone else await duty.home_zone(work, person)
    if edit.id is not None and edit.id not in stored.ids:
        raise NotFound(sentence("There is no absence {id}", id=repr(edit.id[:40])))
    kept = stored.without(edit.id or "")
    if isinstance(edit, WeeklyEdit):
        changed, _, words = absences.with_weekly(kept, person, zone, edit.days, edit.from_, edit.to)
        return AbsenceDraft(person, changed, words, work.now)
    changed, spell, words = absences.with_spell(kept, person, zone, work.now, edit.from_, edit.until)
    return AbsenceDraft(person, changed, words, spell.start, spell.end)
