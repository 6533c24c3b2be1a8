"""A person's standing page: whether they would be called, their absences, their coming duty and its calendar feed."""

import asyncio
from dataclasses import dataclass
from functools import partial

from fastapi import APIRouter, Request
from starlette.responses import RedirectResponse, Response

from channels.wording.phrasebook import phrase
from config.languages import Language, pack_of
from console.pages.frame.refusal import too_often_page
from console.pages.frame.rendering import render
from console.pages.personal.absence_forms import take_absence
from console.pages.personal.contact_card import card_response, site_contact
from console.views.absence import Absence, absence_of, listed_absences, weekday_names
from console.web.access import hub_of
from console.web.posted_forms import form_of
from dispatcher.access.standing_links import language_of, standing_holder
from dispatcher.commands.duty import home_zone
from dispatcher.engine.unit_of_work import UnitOfWork
from rosters.absences import Absences
from rosters.duty.feed import write_feed
from rosters.duty.outlook import own_shifts
from rosters.duty_periods import Shift
from rosters.person import Person
from rosters.roster import Roster
from rosters.wall_clock import shown

router = APIRouter()

PAGE_DAYS = 28
FEED_DAYS = 90
_DAY = 86400


@dataclass
class Holder:
    person: Person
    language: Language
    zone: str
    absence: Absence
    counted_in: list[str]  # the refs of the active incidents that have their yes
    roster: Roster
    labels: dict[str, str]
    now: float

    async def shifts(self, start: float, end: float) -> list[tuple[str, Shift]]:
        found = await asyncio.to_thread(own_shifts, self.roster, self.person.id, start, end)
        return [(self.labels.get(role, role), shift) for role, shift in found]


@router.get("/a/me-{token}")
async def show(request: Request, token: str) -> Response:
    own = await hub_of(request).engine.run(partial(_holder, f"me-{token}"))
    horizon = own.now + PAGE_DAYS * _DAY

    def edge(at: float) -> str | None:
        return shown(at, own.zone) if own.now < at < horizon else None

    return render(
        "availability.html",
        name=own.person.name,
        shifts=[(label, edge(shift.start), edge(shift.end)) for label, shift in await own.shifts(own.now, horizon)],
        days=PAGE_DAYS,
        zone=own.zone,
        absence=own.absence,
        absences=listed_absences(own.roster.away.get(own.person.id, Absences()), own.now, own.zone, own.language),
        counted_in=own.counted_in,
        weekdays=weekday_names(own.language),
        contact=site_contact(request),
        token=f"me-{token}",
        language=pack_of(own.language).code,
        say=partial(phrase, own.language),
    )


@router.post("/a/me-{token}")
async def act(request: Request, token: str) -> Response:
    form, hub = await form_of(request), hub_of(request)
    if not hub.link_posts.admits(token, hub.engine.clock.elapsed()):
        return too_often_page((await hub.engine.run(partial(_holder, f"me-{token}"))).language)

    async def command(work: UnitOfWork) -> None:
        person = await standing_holder(work, f"me-{token}")
        await take_absence(work, person, await language_of(work, person), form)

    await hub.engine.run(command)
    return RedirectResponse(f"me-{token}", 303)


@router.get("/a/me-{token}/duty.ics")
async def feed(request: Request, token: str) -> Response:
    own = await hub_of(request).engine.run(partial(_holder, f"me-{token}"))
    say, today = partial(phrase, own.language), own.now // _DAY * _DAY
    shifts = await own.shifts(today - 7 * _DAY, today + FEED_DAYS * _DAY)
    events = [(say("own.on_duty", role=label), shift) for label, shift in shifts]
    written = await asyncio.to_thread(write_feed, say("own.coming_duty"), events, own.now)
    return Response(written, media_type="text/calendar")


@router.get("/a/me-{token}/contact.vcf")
async def contact_card(request: Request, token: str) -> Response:
    own = await hub_of(request).engine.run(partial(_holder, f"me-{token}"))
    return card_response(request, own.language)


async def _holder(token: str, work: UnitOfWork) -> Holder:
    person = await standing_holder(work, token)
    plans = reversed(await work.state.plans.latest(work.tx))
    return Holder(
        person=person,
        language=await language_of(work, person),
        zone=await home_zone(work, person),
        absence=await absence_of(work, person),
        counted_in=[
            incident.overview.ref
            for incident in work.state.active()
            if (one := incident.muster.find(person.id)) and one.roles and one.attends
        ],
        roster=work.state.roster,
        labels={key: role.label for stored in plans for key, role in stored.plan.roles.items()},
        now=work.now,
    )
