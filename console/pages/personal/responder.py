"""A responder's own page. It needs no JavaScript, and only posting it changes anything."""

from functools import partial
from typing import get_args

from fastapi import APIRouter, Request
from starlette.responses import RedirectResponse, Response

from channels.programme_feed import programme_feed
from channels.wording.phrasebook import phrase_for
from config.refusals import Conflict, Invalid, NotFound
from config.sentences import sentence
from console.pages.frame.refusal import too_often_page
from console.pages.frame.rendering import render
from console.pages.personal.absence_forms import take_absence
from console.pages.personal.contact_card import card_response, site_contact
from console.views.responder import own_page
from console.web.access import hub_of
from console.web.posted_forms import form_of
from dispatcher.access.links import feed_incident, link_holder
from dispatcher.engine.unit_of_work import UnitOfWork
from policies.exchange.notice import Answer
from policies.operations import comms_test
from policies.plan.schema import ORDERS
from policies.record import duties
from policies.replies import page_answers
from policies.replies.page_answers import Question

router = APIRouter()

_ANSWERS: dict[str, Answer] = {given: given for given in get_args(Answer)}
_OTHER_ACTIONS = ("absence", "relay", "tick", "untick")


@router.get("/a/{token}")
async def show(request: Request, token: str, saved: str = "", outdated: str = "", by: str = "") -> Response:
    own = await hub_of(request).engine.run(partial(own_page, token, by=by))
    language, say = own.briefing.language, partial(phrase_for, own.briefing.order, own.briefing.language)
    shown = {"saved": saved, "outdated": outdated, "by": by, "contact": site_contact(request)}
    return render("responder.html", 200, own=own, token=token, language=language, say=say, **shown)


@router.get("/a/{token}/contact.vcf")
async def contact_card(request: Request, token: str) -> Response:
    own = await hub_of(request).engine.run(partial(own_page, token))
    return card_response(request, own.briefing.language)


@router.get("/a/{token}/meetings.ics")
async def meetings_feed(request: Request, token: str) -> Response:
    async def feed(work: UnitOfWork) -> bytes:
        return programme_feed(await feed_incident(work, token), work.now)

    return Response(await hub_of(request).engine.run(feed), media_type="text/calendar")


@router.post("/a/{token}")
async def act(request: Request, token: str) -> Response:
    form, hub = await form_of(request), hub_of(request)
    is_no = form.get("answer", "").lower() == "declined" and form.keys().isdisjoint(_OTHER_ACTIONS)
    if not hub.link_posts.admits(token, hub.engine.clock.elapsed(), is_no=is_no):
        return too_often_page((await hub.engine.run(partial(own_page, token))).briefing.language)
    if "absence" in form:
        await hub.engine.run(partial(_report_absence, token, form))
        return RedirectResponse(f"{token}#absence", 303)
    try:
        outcome = await hub.engine.run(partial(_act, token, form))
    except Conflict:  # the incident has moved on, which the page then shows in their language
        return RedirectResponse(token, 303)
    return RedirectResponse(token + outcome, 303)


async def _report_absence(token: str, form: dict[str, str], work: UnitOfWork) -> None:
    incident, responder = await link_holder(work, token)
    person = work.state.roster.listed(responder.person)
    if person is None:
        raise NotFound(sentence("You are not in the roster"))
    await take_absence(work, person, person.language or incident.plan.language, form)


async def _act(token: str, form: dict[str, str], work: UnitOfWork) -> str:
    """Returns what to add to the page's address."""
    incident, responder = await link_holder(work, token)
    moment = work.moment_of(responder.person)
    if incident.overview.test:
        by = comms_test.linked_by(form.get("by", ""))
        comms_test.confirm(incident, moment, responder, by, work.now)
        return f"?saved=1&by={by}"
    if role := form.get("relay"):
        if not page_answers.confirm_relay(work.edit(incident), moment, responder, role, form.get("order")):
            return "?outdated=1"
    elif duty := form.get("tick") or form.get("untick"):
        duties.tick_own(work.edit(incident), moment, responder, duty, done=bool(form.get("tick")))
        return "#duties"
    elif given := _ANSWERS.get(form.get("answer", "").lower()):
        minutes = _minutes(form.get("eta_minutes", ""))
        if not page_answers.answer(work.edit(incident), moment, responder, given, minutes, _shown(form)):
            return "?outdated=1"
    else:
        raise Invalid("answer", sentence("The form holds no answer"), _ANSWERS)
    return "?saved=1"


def _shown(form: dict[str, str]) -> Question | None:
    """Returns the question that the page showed, or None if a script posted only the answer."""
    if "order" not in form:
        return None
    if (order := next((one for one in ORDERS if one == form["order"]), None)) is None:
        raise Invalid("order", sentence("The form names no known order"), ORDERS)
    return Question(order, form.get("handover", ""), form.get("place", ""))


def _minutes(typed: str) -> int | None:
    if not (typed := typed.strip()):
        return None
    if not typed.isdecimal() or len(typed) > 5:
        raise Invalid(
            "eta_minutes", sentence("Your answer was not saved. Go back and give the minutes as a whole number")
        )
    return int(typed)
