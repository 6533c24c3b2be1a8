"""The duty calendar, and the previews of its edits and uploads."""

from datetime import date, timedelta
from functools import partial
from typing import Annotated

from babel import localedata
from babel.dates import format_skeleton, get_day_names
from fastapi import APIRouter, Query, Request
from msgspec.structs import replace
from starlette.responses import Response

from config.languages import FALLBACK
from config.refusals import Invalid, NotFound
from config.sentences import sentence
from console.bodies.duty import Edit
from console.pages.frame.rendering import page
from console.views.duty_calendar import Outlook, View, days_of, outlook_of
from console.views.duty_edits import ENDLESS_DAYS, effects_of, foresee
from console.views.duty_entries import entries_of
from console.web.requester import Requester, ScopedAdmin, ScopedCoordinator, ScopedViewer
from console.web.translations import language_of
from console.wiring.forecasts import aside
from dispatcher.commands.duty import duty_of, zone_of
from dispatcher.commands.duty_drafts import DutyDraft, check_revision
from dispatcher.engine.unit_of_work import UnitOfWork
from policies.plan.schema import Plan
from policies.readiness.demands import Demands
from policies.readiness.watches import merged, watches
from rosters.absences import DAYS
from rosters.duty import importing
from rosters.duty_periods import Duty
from rosters.wall_clock import read_time, wall_time

router = APIRouter()


@router.get("/duty")
async def calendar(
    request: Request, requester: ScopedViewer, plan: str = "", role: str = "", view: View = "week", day: str = ""
) -> Response:
    outlook = await requester.hub.engine.run(partial(_outlook, requester))
    if not outlook.plans:
        return page(request, "duty/no_plan.html")
    chosen = _chosen_plan(outlook, plan, role)
    today = wall_time(outlook.conditions.now, chosen.timezone).date()
    around = read_time("day", day).date() if day else today

    def rendered() -> Response:
        days, demands = days_of(view, around, chosen.timezone), Demands(chosen)
        start = max(days[0].start, outlook.conditions.now)
        found = {
            one: list(watches(chosen, demands, outlook.conditions, one, start, days[-1].end))
            for one in ([role] if role else outlook.roles(chosen))
        }
        return _page(
            request,
            "duty/role.html" if role else "duty/roles.html",
            outlook,
            plan=chosen,
            role=role,
            asked={"plan": chosen.id, "role": role, "view": view, "day": around},
            days=days,
            today=today,
            previous=days[0].date - timedelta(days=1),
            following=days[-1].date + timedelta(days=1),
            watches=found,
            gaps={one: merged(watch for watch in its if watch.missing) for one, its in found.items()},
            entries=role and entries_of(outlook, role),
        )

    return await aside(rendered)


@router.post("/api/previews/roster/duty/{role}/edits")
async def preview_edit(request: Request, requester: ScopedCoordinator, role: str, edit: Edit) -> Response:
    outlook, effects = await foresee(requester.hub, requester.caller, role, edit)
    values = {"role": role, "rota": None, "removes": edit.edit == "remove", "effects": effects}
    return await aside(lambda: _page(request, "duty/preview.html", outlook, **values))


# The gate allows a calendar's size by the form of the address.
@router.post("/api/previews/roster/duty/{role}/calendar")
async def preview_upload(
    request: Request,
    requester: ScopedAdmin,
    role: str,
    timezone: str | None = None,
    code: Annotated[list[str] | None, Query()] = None,
    revision: str | None = None,
) -> Response:
    async def command(work: UnitOfWork) -> tuple[Outlook, Duty, str]:
        requester.scope.check_role(work.state.roster, role)
        check_revision(work.state.roster, role, revision)
        return await _outlook(requester, work), await duty_of(work, role), await zone_of(work, role, timezone)

    (outlook, stored, zone), source = await requester.hub.engine.run(command), await request.body()
    roster, now = outlook.conditions.roster, outlook.conditions.now

    def rendered() -> Response:
        try:
            rota = importing.read_rota(source, roster, role, zone, now, importing.DEFAULT_DAYS, code or ())
        except Invalid as refusal:
            return page(request, "duty/problems.html", problems=refusal.words)
        shifts = (*rota.calendar.expanded, *(stored.calendar.expanded if stored.calendar else ()))
        end = max(one.end for one in shifts) + ENDLESS_DAYS * 86400  # to show the gap after the last shift
        draft = DutyDraft(role, replace(stored, calendar=rota.calendar), now, end)
        effects = effects_of(outlook, draft)
        return _page(request, "duty/preview.html", outlook, role=role, rota=rota, removes=False, effects=effects)

    return await aside(rendered)


async def _outlook(requester: Requester, work: UnitOfWork) -> Outlook:
    return await outlook_of(work, requester.hub.settings.channels, requester.scope)


def _chosen_plan(outlook: Outlook, plan_id: str, role: str) -> Plan:
    for plan in outlook.plans:
        if plan_id in ("", plan.id) and role in ("", *outlook.roles(plan)):
            return plan
    raise NotFound(sentence("There is no duty calendar for this plan and role"))


def _page(request: Request, template: str, outlook: Outlook, **values: object) -> Response:
    locale = language_of(request) if localedata.exists(language_of(request)) else FALLBACK

    def dated(skeleton: str, day: date | float, zone: str = "UTC") -> str:
        return format_skeleton(skeleton, day if isinstance(day, date) else wall_time(day, zone), locale=locale)

    weekdays = {key: get_day_names("abbreviated", locale=locale)[number] for number, key in enumerate(DAYS)}
    return page(request, template, 200, outlook=outlook, dated=dated, weekdays=weekdays, **values)
