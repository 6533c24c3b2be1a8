"""Signing in with a password, and a code if the user has chosen that, and signing out."""

import asyncio
from functools import partial

from fastapi import APIRouter, Request
from starlette.responses import Response

from console.pages.site.sign_in_form import (
    form_page,
    from_our_form,
    local_path,
    replace_session,
    signed_in,
    ticket_for,
    wanted_by,
)
from console.web.access import COOKIE, hub_of
from console.web.cookies import remember_browser, set_cookie
from console.web.password_check import authenticate, guess
from console.web.posted_forms import form_of
from console.web.throttle import WINDOW, Throttled
from dispatcher.access.first_administrator import has_users
from dispatcher.access.one_time_codes import recovery_number, steps_shown, tidied
from dispatcher.access.second_step import must_wait, spend_recovery_code, spend_steps
from dispatcher.access.sessions import end_session, linked_user
from dispatcher.access.users import User, find_user
from dispatcher.engine.unit_of_work import UnitOfWork

router = APIRouter()


@router.get("/sign-in")
async def show(request: Request, link: str = "") -> Response:
    wanted = local_path(request.query_params.get("next", ""))
    async with hub_of(request).engine.database.reading() as tx:
        if not link:
            return form_page(request, 200, wanted, no_users=not await has_users(tx))
        user = await linked_user(tx, link)
    return (user and await _let_in(request, user, "/")) or form_page(request, 403, wanted, trouble="stale")


@router.post("/sign-in")
async def sign_in(request: Request) -> Response:
    form = await form_of(request)
    name, wanted = form.get("name", "")[:200], local_path(form.get("next", ""))
    again = partial(form_page, request, wanted=wanted, name=name)
    if not from_our_form(request, form.get("csrf", "")):
        return again(403, trouble="stale")
    try:
        user = await authenticate(request, name, form.get("password", ""))
    except Throttled:
        return _with_retry_after(again(429, trouble="throttled"))
    if user and user.details.totp_secret:
        return again(200, ticket=ticket_for(request, _credentials(user), wanted), earlier="")
    if user and (response := await _let_in(request, user, wanted)):
        remember_browser(request, response, user)
        return response
    return again(403, trouble="wrong")


@router.post("/sign-in/code")
async def give_code(request: Request) -> Response:
    form, engine = await form_of(request), hub_of(request).engine
    name, ticket, code = form.get("name", "")[:200], form.get("ticket", ""), tidied(form.get("code", ""))
    async with engine.database.reading() as tx:
        user = await find_user(tx, name)
    wanted = user and from_our_form(request, form.get("csrf", "")) and wanted_by(request, _credentials(user), ticket)
    if not (user and wanted):
        return form_page(request, 403, "/", name, "stale")
    again = partial(form_page, request, wanted=wanted, name=name, ticket=ticket, earlier=code[:6])
    try:
        with guess(request, name, user) as tried:
            secret, trouble = await _session_by_code(request, user, code, tidied(form.get("earlier", "")))
            tried.succeeded = bool(secret)
    except Throttled:
        return _with_retry_after(again(429, trouble="throttled"))
    if not secret:
        return again(429 if trouble == "code_wait" else 403, trouble=trouble)
    response = signed_in(request, secret, wanted)
    remember_browser(request, response, user)
    return response


@router.post("/sign-out")
async def sign_out(request: Request) -> Response:
    await hub_of(request).engine.run(lambda work: end_session(work.tx, request.cookies.get(COOKIE, "")))
    response = Response(status_code=204)
    set_cookie(request, response, COOKIE, "")
    return response


async def _let_in(request: Request, user: User, wanted: str) -> Response | None:
    async def command(work: UnitOfWork) -> str | None:
        present = await _unchanged(work, user)
        return await replace_session(request, work, present) if present else None

    secret = await hub_of(request).engine.run(command, user.name)
    return signed_in(request, secret, wanted) if secret else None


async def _session_by_code(request: Request, user: User, code: str, earlier: str) -> tuple[str, str]:
    """Returns a session's secret, or else the trouble."""
    engine, app_secret = hub_of(request).engine, user.details.totp_secret or ""
    recovery = recovery_number(app_secret, code)
    steps = await asyncio.to_thread(steps_shown, app_secret, code, earlier, engine.clock.now())

    async def command(work: UnitOfWork) -> tuple[str, str]:
        present = await _unchanged(work, user)
        if present is None:
            return "", "stale"
        if recovery is not None:  # too long to guess, so it never has to wait
            is_right = await spend_recovery_code(work.tx, present, recovery, work.now)
        elif must_wait(present, work.now):
            return "", "code_wait"
        else:
            is_right = await spend_steps(work.tx, present, steps, work.now)
        return (await replace_session(request, work, present), "") if is_right else ("", "wrong_code")

    return await engine.run(command, user.name)


async def _unchanged(work: UnitOfWork, user: User) -> User | None:
    """The user as now stored, unless they were removed or got new credentials since the check."""
    present = await find_user(work.tx, user.name)
    return present if present and _credentials(present) == _credentials(user) else None


def _credentials(user: User) -> str:
    return f"{user.key} {user.created_at} {user.password_hash} {user.details.totp_secret}"


def _with_retry_after(refusal: Response) -> Response:
    refusal.headers["Retry-After"] = str(WINDOW)
    return refusal
