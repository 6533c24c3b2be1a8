"""Signing in and out."""

import hmac
import re
import secrets
from functools import partial

from fastapi import APIRouter, Request
from starlette.responses import RedirectResponse, Response

from console.pages.frame.rendering import page
from console.web.access import COOKIE, hub_of
from console.web.cookies import known_browser, remember_browser, set_cookie
from console.web.posted_forms import form_of
from console.web.throttle import WINDOW, Throttle, Throttled
from dispatcher.access.passwords import password_matches
from dispatcher.access.sessions import end_session, linked_user, open_session
from dispatcher.access.users import User, find_user, user_key
from dispatcher.engine.unit_of_work import UnitOfWork

FORM_COOKIE = "tocsin_sign_in"

_FORM_TOKEN = re.compile(r"[0-9a-f]{64}")
# Browsers read a backslash as a slash and skip tabs and newlines, so those could spell "//host" too.
_LOCAL_PATH = re.compile(r"/(?!/)[^\\\x00-\x1f\x7f]{0,2000}")

router = APIRouter()


@router.get("/sign-in")
async def show(request: Request, link: str = "") -> Response:
    wanted = _local(request.query_params.get("next", ""))
    if not link:
        return _form(request, 200, wanted)
    async with hub_of(request).engine.database.reading() as tx:
        user = await linked_user(tx, link)
    return (user and await _let_in(request, user, "/")) or _form(request, 403, wanted, trouble="stale")


@router.post("/sign-in")
async def sign_in(request: Request) -> Response:
    form = await form_of(request)
    name, wanted = form.get("name", "")[:200], _local(form.get("next", ""))
    refuse = partial(_form, request, wanted=wanted, name=name)
    if not _from_our_form(request, form.get("csrf", "")):
        return refuse(403, trouble="stale")
    try:
        user = await _authenticate(request, name, form.get("password", ""))
    except Throttled:
        refusal = refuse(429, trouble="throttled")
        refusal.headers["Retry-After"] = str(WINDOW)
        return refusal
    if user and (response := await _let_in(request, user, wanted)):
        remember_browser(request, response, user)
        return response
    return refuse(403, trouble="wrong")


@router.post("/sign-out")
async def sign_out(request: Request) -> Response:
    await hub_of(request).engine.run(lambda work: end_session(work.tx, request.cookies.get(COOKIE, "")))
    response = Response(status_code=204)
    set_cookie(request, response, COOKIE, "")
    return response


async def _authenticate(request: Request, name: str, password: str) -> User | None:
    engine, address = hub_of(request).engine, request.client.host if request.client else ""
    async with engine.database.reading() as tx:
        user = await find_user(tx, name)
    now = engine.clock.elapsed()
    with _throttle(request).attempt(user_key(name), address, known_browser(request, user), now) as tried:
        tried.succeeded = await password_matches(user.password_hash if user else None, password)
    return user if tried.succeeded else None


async def _let_in(request: Request, user: User, wanted: str) -> Response | None:
    async def command(work: UnitOfWork) -> str | None:
        if await find_user(work.tx, user.name) != user:  # removed, or given a new password, since the check
            return None
        await end_session(work.tx, request.cookies.get(COOKIE, ""))
        return await open_session(work.tx, user, work.now)

    secret = await hub_of(request).engine.run(command, user.name)
    if secret is None:
        return None
    response = RedirectResponse(wanted, 303)
    set_cookie(request, response, COOKIE, secret)
    return response


def _form(request: Request, status: int, wanted: str, name: str = "", trouble: str = "") -> Response:
    token = _form_token(request) or secrets.token_hex(32)  # kept, so that a form in another tab still works
    response = page(request, "sign_in.html", status, next=wanted, form_token=token, name=name, trouble=trouble)
    set_cookie(request, response, FORM_COOKIE, token, "/sign-in")
    return response


def _form_token(request: Request) -> str:
    token = request.cookies.get(FORM_COOKIE, "")
    return token if _FORM_TOKEN.fullmatch(token) else ""


def _from_our_form(request: Request, given: str) -> bool:
    """Checks the form's token, and also Sec-Fetch-Site, since a neighbouring subdomain could plant the cookie."""
    token = _form_token(request)
    ours = request.headers.get("sec-fetch-site") not in ("cross-site", "same-site")
    return ours and bool(token) and hmac.compare_digest(given.encode(errors="replace"), token.encode())


def _local(path: str) -> str:
    return path if _LOCAL_PATH.fullmatch(path) else "/"


def _throttle(request: Request) -> Throttle:
    if not hasattr(request.app.state, "throttle"):
        request.app.state.throttle = Throttle()
    throttle: Throttle = request.app.state.throttle
    return throttle
