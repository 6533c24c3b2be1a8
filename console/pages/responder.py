"""A responder's own page. It needs no JavaScript, and only posting it changes anything."""

from dataclasses import dataclass
from functools import partial
from typing import get_args

from fastapi import APIRouter, Request
from starlette.responses import RedirectResponse, Response

from channels.briefing import Briefing, brief
from channels.phrases import phrase
from channels.programme import programme_feed
from config.refusals import Conflict, Invalid, NotFound
from console.pages.availability import Absence, absence_of, take_absence
from console.pages.rendering import render
from console.web.access import hub_of
from console.web.forms import form_of
from dispatcher.links import feed_incident, link_holder
from dispatcher.work import Work
from policies.notice import Answer
from policies.rules import answers, comms_test, relays
from policies.rules.wording import briefing_for
from policies.state.responder import NotCounted

router = APIRouter()

_ANSWERS: dict[str, Answer] = {given: given for given in get_args(Answer)}


@dataclass
class OwnPage:
    name: str
    briefing: Briefing
    ended: str  # the phrase that says why they are no longer needed
    asked: bool
    confirmed: bool | None  # None unless this is a communications test
    answer: Answer | None
    eta_minutes: int | None
    not_counted: NotCounted | None
    left_for: str | None  # a ref
    relays: list[tuple[str, str, bool]]  # role, label, told
    absence: Absence | None  # None for someone who is not in the roster


@router.get("/a/{token}")
async def show(request: Request, token: str, saved: str = "") -> Response:
    own = await hub_of(request).engine.run(partial(_own_page, token))
    say = partial(phrase, own.briefing.language)
    return render("responder.html", own=own, token=token, language=own.briefing.language, say=say, saved=bool(saved))


@router.get("/a/{token}/meetings.ics")
async def meetings_feed(request: Request, token: str) -> Response:
    async def feed(work: Work) -> bytes:
        return programme_feed(await feed_incident(work, token), work.now)

    return Response(await hub_of(request).engine.run(feed), media_type="text/calendar")


@router.post("/a/{token}")
async def act(request: Request, token: str) -> Response:
    form = await form_of(request)
    if "absence" in form:
        await hub_of(request).engine.run(partial(_report_absence, token, form))
        return RedirectResponse(f"{token}#absence", 303)
    try:
        await hub_of(request).engine.run(partial(_act, token, form))
    except Conflict:  # stood down or released meanwhile, which the page then says in their language
        return RedirectResponse(token, 303)
    return RedirectResponse(f"{token}?saved=1", 303)


async def _own_page(token: str, work: Work) -> OwnPage:
    incident, responder = await link_holder(work, token)
    released = "page.released" if responder.state == "released" else ""
    listed = work.site.roster.people.get(responder.person.id)
    answer = None if responder.not_counted in ("elsewhere", "doubt") else responder.answer  # it must be given again
    return OwnPage(
        name=responder.person.name,
        briefing=brief(incident.plan, briefing_for(incident, work.moment, [responder])),
        ended=released if incident.active else "page.stood_down",
        asked=bool(responder.roles),
        confirmed="email" in dict(responder.confirmations) if incident.head.test else None,
        answer=answer,
        eta_minutes=responder.eta_minutes if answer else None,
        not_counted=responder.not_counted,
        left_for=responder.left_for,
        relays=[
            (call.role, incident.label(call.role), call.relayed_at is not None)
            for call in relays.relays_of(incident, responder.roles)
        ],
        absence=await absence_of(work, listed) if listed else None,
    )


async def _report_absence(token: str, form: dict[str, str], work: Work) -> None:
    incident, responder = await link_holder(work, token)
    person = work.site.roster.people.get(responder.person.id)
    if person is None:
        raise NotFound("You are not in the roster")
    await take_absence(work, person, person.language or incident.plan.language, form)


async def _act(token: str, form: dict[str, str], work: Work) -> None:
    incident, responder = await link_holder(work, token)
    moment = work.moment_of(responder.person.name)
    if incident.head.test:
        comms_test.confirm(incident, moment, responder, "email", work.now)
    elif role := form.get("relay"):
        relays.confirm_relay(work.edit(incident), moment, role, responder)
    elif given := _ANSWERS.get(form.get("answer", "").lower()):
        minutes = _minutes(form.get("eta_minutes", ""))
        answers.answer(work.edit(incident), moment, responder, given, by="their page", eta_minutes=minutes)
    else:
        raise Invalid("answer", "The form holds no answer", _ANSWERS)


def _minutes(typed: str) -> int | None:
    if not (typed := typed.strip()):
        return None
    if not typed.isdecimal() or len(typed) > 5:
        raise Invalid("eta_minutes", "Your answer was not saved. Go back and give the minutes as a whole number")
    return int(typed)
