"""The page behind a new site's one-time link. Opening it changes nothing, since chat programs open links unasked."""

from fastapi import APIRouter, Request
from starlette.responses import Response

from config.refusals import Invalid, NotFound
from console.pages.frame.rendering import page
from console.pages.site.sign_in_form import form_token, from_our_form, replace_session, signed_in, with_form_cookie
from console.web.access import hub_of
from console.web.posted_forms import form_of
from dispatcher.access.first_administrator import add_first_administrator, has_history, link_holds
from dispatcher.access.passwords import SHORTEST, hash_password
from dispatcher.engine.unit_of_work import UnitOfWork

router = APIRouter()


@router.get("/sign-in/first")
async def show(request: Request, link: str = "") -> Response:
    return _form(request, 200, link) if await _holds(request, link) else _form(request, 403)


@router.post("/sign-in/first")
async def create(request: Request) -> Response:
    form = await form_of(request)
    link, name, password = form.get("link", ""), form.get("name", "")[:200], form.get("password", "")

    async def command(work: UnitOfWork) -> str:
        user = await add_first_administrator(work.tx, link, name, hashed, work.now)
        work.state.shared.guided = not await has_history(work.tx, work.now)
        return await replace_session(request, work, user)

    if not await _holds(request, link):  # first, so that a stranger cannot make the daemon hash passwords
        return _form(request, 403)
    if not from_our_form(request, form.get("csrf", "")):
        return _form(request, 403, link, name, "stale")
    if password != form.get("again"):
        return _form(request, 422, link, name, "again")
    try:
        hashed = await hash_password(password)
        return signed_in(request, await hub_of(request).engine.run(command), "/")
    except Invalid as refusal:
        return _form(request, 422, link, name, refusal.field)
    except NotFound:
        return _form(request, 403)


async def _holds(request: Request, link: str) -> bool:
    engine = hub_of(request).engine
    async with engine.database.reading() as tx:
        return await link_holds(tx, link, engine.clock.now())


def _form(request: Request, status: int, link: str = "", name: str = "", trouble: str = "") -> Response:
    values = {"link": link, "name": name, "trouble": trouble, "form_token": form_token(request), "shortest": SHORTEST}
    return with_form_cookie(request, page(request, "first_administrator.html", status, **values))
