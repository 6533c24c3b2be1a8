"""Signing in through the identity provider. It starts from a link, since our forms may only lead to our own site."""

from typing import TYPE_CHECKING

import structlog
from fastapi import APIRouter, Request
from starlette.responses import RedirectResponse, Response

from adapters.oidc.exchange import Attempt, SignOnFailed
from config.refusals import NotFound
from config.sentences import in_language, sentence
from console.pages.site.sign_in_form import (
    form_page,
    local_path,
    replace_session,
    seal,
    signed_in,
    ticket_for,
    wanted_by,
    with_form_cookie,
)
from console.web.access import hub_of
from console.web.translations import translator_for
from dispatcher.access.provider_users import ACTOR, admit
from dispatcher.engine.unit_of_work import UnitOfWork

if TYPE_CHECKING:
    from adapters.oidc.client import OidcClient

CALLBACK = "/sign-in/sso/callback"
LONGEST_NEXT = 300  # bytes; it travels in `state`, whose length providers limit

router = APIRouter()
log = structlog.get_logger()


@router.get("/sign-in/sso")
async def start(request: Request) -> Response:
    wanted = local_path(request.query_params.get("next", ""))
    state = ticket_for(request, "state", wanted if len(wanted.encode()) <= LONGEST_NEXT else "/")
    try:
        address = await _client(request).address_for(_attempt(request, state))
    except SignOnFailed as failure:
        return _failed(request, wanted, failure)
    return with_form_cookie(request, RedirectResponse(address, 303))


@router.get(CALLBACK)
async def finish(request: Request, state: str = "", code: str = "", error: str = "") -> Response:
    hub, client = hub_of(request), _client(request)
    if (wanted := wanted_by(request, "state", state)) is None:
        return form_page(request, 403, "/", trouble="stale")
    if not code:
        return form_page(request, 403, wanted, trouble="sso_refused", detail=error[:80])
    try:
        who = await client.identity(_attempt(request, state), code, hub.engine.clock.now())
    except SignOnFailed as failure:
        return _failed(request, wanted, failure)

    async def command(work: UnitOfWork) -> str | None:
        roles = client.settings.roles_of(who.groups)
        user = await admit(work.tx, who.issuer, who.subject, who.name, roles, work.now)
        return await replace_session(request, work, user) if user else None

    if secret := await hub.engine.run(command, ACTOR):
        return signed_in(request, secret, wanted)
    log.info("single sign-on gave no role", claim=client.settings.groups_claim, groups=who.groups[:50])
    return form_page(request, 403, wanted, trouble="no_role", detail=who.name[:80])


def _client(request: Request) -> "OidcClient":
    if client := hub_of(request).oidc:
        return client
    raise NotFound(sentence("Single sign-on is not set up"))


def _attempt(request: Request, state: str) -> Attempt:
    back = hub_of(request).settings.public_url + CALLBACK
    return Attempt(back, state, seal(request, "nonce", state), seal(request, "verifier", state))


def _failed(request: Request, wanted: str, failure: SignOnFailed) -> Response:
    log.warning("single sign-on failed", why=str(failure))
    why = in_language(failure.words, translator_for(request))
    return form_page(request, 503, wanted, trouble="sso_failed", detail=why)
