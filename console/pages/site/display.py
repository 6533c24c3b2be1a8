"""Signing a display in with its code."""

from fastapi import APIRouter, Request
from starlette.responses import RedirectResponse, Response

from console.pages.frame.rendering import page
from console.web.access import COOKIE, hub_of
from console.web.cookies import set_cookie
from console.web.gate import DISPLAY_SIGN_IN
from console.web.password_check import guess
from console.web.posted_forms import form_of
from console.web.throttle import Throttled
from dispatcher.access.displays import display_with, redeem_code
from dispatcher.access.sessions import end_session, open_session
from dispatcher.engine.unit_of_work import UnitOfWork

router = APIRouter()


@router.get(DISPLAY_SIGN_IN)
async def show(request: Request, code: str = "") -> Response:
    """Opening the link does not use up the code, since mail and chat programs open links too."""
    return page(request, "access/display.html", 200, code=code[:40], trouble="")


@router.post(DISPLAY_SIGN_IN)
async def sign_in(request: Request) -> Response:
    code = (await form_of(request)).get("code", "")[:40]

    async def command(work: UnitOfWork) -> str | None:
        if (display := await redeem_code(work.tx, code, work.now)) is None:
            return None
        await end_session(work.tx, request.cookies.get(COOKIE, ""))
        return await open_session(work.tx, display, work.now)

    try:
        secret = await hub_of(request).engine.run(command) if await _is_valid(request, code) else None
    except Throttled:
        return page(request, "access/display.html", 429, code=code, trouble="throttled")
    if secret is None:
        return page(request, "access/display.html", 403, code=code, trouble="wrong")
    response = RedirectResponse("/wall", 303)
    set_cookie(request, response, COOKIE, secret)
    return response


async def _is_valid(request: Request, code: str) -> bool:
    """Checked outside the engine, so that guesses cannot hold up a call-out."""
    engine = hub_of(request).engine
    if request.headers.get("sec-fetch-site") in ("cross-site", "same-site"):
        return False
    with guess(request, DISPLAY_SIGN_IN, None) as tried:
        async with engine.database.reading() as tx:
            tried.succeeded = await display_with(tx, code, engine.clock.now()) is not None
    return tried.succeeded
