"""Users, tokens, the audit log, and one's own password."""

from typing import Annotated

from fastapi import APIRouter, Query, Request
from starlette.responses import Response

from console.pages.frame.rendering import page
from console.views.audit import search_audit_log
from console.views.paging import Window
from console.views.zones import zones_of
from console.web.access import caller_of, hub_of
from console.web.gate import DISPLAY_SIGN_IN
from console.web.translations import translator_for
from dispatcher.access.displays import CODE_LASTS
from dispatcher.access.passwords import SHORTEST
from dispatcher.access.tokens import list_tokens
from dispatcher.access.users import find_user, list_users
from dispatcher.engine.unit_of_work import UnitOfWork

PER_PAGE = 50

Skip = Annotated[int, Query(ge=0, le=10**6)]

router = APIRouter()


@router.get("/access")
async def users(request: Request, skip: Skip = 0) -> Response:
    caller_of(request, "admin")
    hub = hub_of(request)
    async with hub.engine.database.reading() as tx:
        everyone = await list_users(tx)
    return await _access_page(
        request,
        "access/users.html",
        people=[one for one in everyone if not one.details.display],
        displays=[one for one in everyone if one.details.display],
        display_address=hub.settings.public_url + DISPLAY_SIGN_IN,
        code_minutes=CODE_LASTS // 60,
        skip=skip,
    )


@router.get("/access/tokens")
async def tokens(request: Request, skip: Skip = 0) -> Response:
    caller_of(request, "admin")
    return await _access_page(request, "access/tokens.html", skip=skip)


@router.get("/access/audit")
async def audit_log(
    request: Request,
    search: Annotated[str, Query(max_length=100)] = "",
    before: Annotated[int | None, Query(ge=0, le=10**9)] = None,
) -> Response:
    caller_of(request, "admin")
    database, window = hub_of(request).engine.database, Window(PER_PAGE, before)
    entries, older = await search_audit_log(database, window, search, translator_for(request), newest_first=True)
    return await _access_page(request, "access/audit.html", entries=entries, older=older, search=search, before=before)


@router.get("/password")
async def own_password(request: Request, changed: bool = False) -> Response:
    caller = caller_of(request, scoped=True)
    async with hub_of(request).engine.database.reading() as tx:
        user = await find_user(tx, caller.user_key or "")
    has_one = bool(user and user.password_hash)
    return page(request, "access/password.html", 200, has_one=has_one, changed=changed, shortest=SHORTEST)


async def _access_page(request: Request, template: str, **values: object) -> Response:
    async def command(work: UnitOfWork) -> dict[str, object]:
        newest_first = reversed(await list_tokens(work.tx))
        every = sorted(newest_first, key=lambda one: (not one.needs_replacing(work.now), one.revoked_at is not None))
        return {
            "tokens": every,
            "expiring": [one for one in every if one.needs_replacing(work.now)],
            "organisations": sorted(filter(None, work.state.roster.reviewed), key=str.casefold),
            "zone": (await zones_of(work)).site,
        }

    common = await hub_of(request).engine.run(command)
    return page(request, template, 200, step=PER_PAGE, shortest=SHORTEST, **common, **values)
