"""The page on which users turn their own two-step sign-in on and off."""

from urllib.parse import urlsplit

import segno
from fastapi import APIRouter, Request
from markupsafe import Markup
from starlette.responses import Response

from console.pages.frame.rendering import page
from console.web.access import caller_of, hub_of
from dispatcher.access.one_time_codes import RECOVERY_CODES, address_for_app, new_secret, recovery_codes
from dispatcher.access.users import find_user

router = APIRouter()


@router.get("/account/two-step")
async def show(request: Request) -> Response:
    """Each visit offers a new secret. It is stored only once a code from the app has confirmed it."""
    hub, caller = hub_of(request), caller_of(request, scoped=True)
    async with hub.engine.database.reading() as tx:
        user = await find_user(tx, caller.name) if caller.user_key else None
    if user is None or user.password_hash is None:
        return page(request, "second_step.html", state="no_password")
    if user.details.totp_secret:
        left = RECOVERY_CODES - len(user.details.code_use.recovery_codes)
        return page(request, "second_step.html", state="on", codes_left=left)
    secret = new_secret()
    address = address_for_app(secret, user.name, urlsplit(hub.settings.public_url).hostname or "")
    picture = Markup(segno.make_qr(address, mask=0).svg_inline(scale=4, light="#fff"))
    return page(request, "second_step.html", state="off", secret=secret, picture=picture, codes=recovery_codes(secret))
