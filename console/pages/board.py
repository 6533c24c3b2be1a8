"""Activating, and watching the roles fill."""

from fastapi import APIRouter, Request
from starlette.responses import RedirectResponse, Response

from console.api.plans import plan_view
from console.api.views import incident_view
from console.pages.rendering import page
from console.web.access import COOKIE, hub_of
from dispatcher.work import Work

router = APIRouter()


@router.get("/sign-in")
async def sign_in(link: str) -> Response:
    response = RedirectResponse("/", 303)
    response.set_cookie(COOKIE, link, httponly=True)
    return response


@router.get("/")
async def board(request: Request) -> Response:
    async def command(work: Work) -> dict[str, object]:
        return {
            "plans": [plan_view(stored) for stored in await work.site.plans.latest(work.tx)],
            "incidents": [incident_view(incident, work.moment) for incident in reversed(work.site.active())],
        }

    return page(request, "board.html", **await hub_of(request).engine.run(command))
