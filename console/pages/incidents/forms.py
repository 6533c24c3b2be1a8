"""Pages to print: an incident's forms, with the list of them, and a plan's action cards."""

import asyncio
from typing import Annotated

from fastapi import APIRouter, Query, Request
from starlette.responses import HTMLResponse, Response

from console.pages.frame.rendering import page
from console.records.card_requests import cards_for
from console.records.catalogue import forms
from console.records.filling import fill
from console.records.writing import as_html, stylesheet
from console.views.incident import incident_summary
from console.web.access import hub_of
from console.web.translations import language_of, translations
from policies.people.notifications import taking_part
from policies.rhythm.staff_lists import LIST_NAMES, is_as_issued
from policies.state.incident import Incident

Margin = Annotated[str, Query(max_length=300)]

router = APIRouter()


@router.get("/incidents/{incident_id}/forms")
async def list_forms(request: Request, incident_id: str) -> Response:
    def view(incident: Incident) -> dict[str, object]:
        return {
            "incident": incident_summary(incident.overview, incident.plan),
            "zone": incident.plan.timezone,
            "issues": dict(incident.overview.lists),
            "current": {name: is_as_issued(incident, name) for name in LIST_NAMES},
            "readers": len(taking_part(incident.muster.everyone)),
        }

    shown = await hub_of(request).engine.read(incident_id, view)
    return page(request, "forms.html", 200, forms=forms(translations(language_of(request)).gettext), **shown)


@router.get("/incidents/{incident_id}/forms/{name}")
async def form(request: Request, incident_id: str, name: str) -> Response:
    return HTMLResponse(await asyncio.to_thread(as_html, await fill(request, incident_id, name), standalone=False))


@router.get("/plans/{plan_id}/cards")
async def action_cards(request: Request, plan_id: str) -> Response:
    return HTMLResponse(await cards_for(request, plan_id, standalone=False))


@router.get("/forms/print.css")
async def print_style(title: Margin = "", mark: Margin = "", proof: Margin = "", numbering: Margin = "") -> Response:
    return Response(stylesheet(title, mark, proof, numbering), media_type="text/css")
