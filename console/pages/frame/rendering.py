"""A template as a response, with the values that every page needs."""

from datetime import datetime
from functools import partial
from zoneinfo import ZoneInfo

from jinja2 import Environment
from starlette.requests import Request
from starlette.responses import HTMLResponse

from channels.wording.phrasebook import place_name
from config.channels import PERSONAL_CHANNELS, in_use
from config.languages import FALLBACK, from_languages
from console.pages.frame.hidden_addresses import without_addresses
from console.pages.frame.site_banner import site_banner_of
from console.web.access import csrf_token, hub_of
from console.web.templating import templates_of
from console.web.translations import console_languages, language_of
from dispatcher.access.tokens import Caller


def render(template: str, status: int = 200, **values: object) -> HTMLResponse:
    """Renders a responder's page, whose words come from the phrasebook."""
    return HTMLResponse(_templates(FALLBACK).get_template(template).render(values), status)


def page(request: Request, template: str, status: int = 200, **values: object) -> HTMLResponse:
    """Renders a page of the console, or a part of one, in the reader's language."""
    hub, language = hub_of(request), language_of(request)
    caller: Caller | None = getattr(request.state, "caller", None)
    common = {
        "language": language,
        "languages": console_languages(),
        "user": caller,
        "may": caller.may if caller else lambda _role, scoped=False: False,
        "csrf": csrf_token(request),
        "path": request.scope["path"],
        "now": hub.engine.clock.now(),
        "simulated": hub.settings.simulated,
        "channels_in_use": in_use(PERSONAL_CHANNELS, hub.engine.channels),
        "site": site_banner_of(request),
    }
    html = _templates(language).get_template(template).render(common | values)
    return HTMLResponse(without_addresses(html, hub.engine.state) if caller and caller.display else html, status)


def template_names() -> list[str]:
    return _templates(FALLBACK).list_templates()


def compile_template(name: str, language: str) -> None:
    _templates(language).get_template(name)


@from_languages
def _templates(language: str) -> Environment:
    return templates_of("console.pages", language, {"clock": _clock, "place_name": partial(_place_name, language)})


def _place_name(language: str, key: str) -> str:
    name = place_name(language, key)
    return name[:1].upper() + name[1:]


def _clock(moment: datetime | float, zone: str, form: str = "%H:%M") -> str:
    at = moment.timestamp() if isinstance(moment, datetime) else moment
    return datetime.fromtimestamp(at, ZoneInfo(zone)).strftime(form)
