"""Templates. Everything is escaped, so users' text stays text."""

from datetime import datetime
from functools import cache
from zoneinfo import ZoneInfo

from babel import Locale
from jinja2 import Environment, PackageLoader, StrictUndefined
from starlette.requests import Request
from starlette.responses import HTMLResponse

from console.pages.translations import LANGUAGES, language_of, translations
from console.web.access import csrf_token, hub_of
from dispatcher.store.tokens import Caller


def render(template: str, status: int = 200, **values: object) -> HTMLResponse:
    """A responder's page, whose words come from the phrasebook."""
    return HTMLResponse(_templates("en").get_template(template).render(values), status)


def page(request: Request, template: str, status: int = 200, **values: object) -> HTMLResponse:
    """A page of the console, or a part of one."""
    hub, language = hub_of(request), language_of(request)
    caller: Caller | None = getattr(request.state, "caller", None)
    common = {
        "language": language,
        "languages": _language_names(),
        "user": caller,
        "may": caller.may if caller else lambda _role: False,
        "csrf": csrf_token(request),
        "path": request.scope["path"],
        "now": hub.engine.clock.now(),
        "sandbox": hub.sandbox is not None,
    }
    return HTMLResponse(_templates(language).get_template(template).render(common | values), status)


def template_names() -> list[str]:
    return _templates("en").list_templates()


def compile_template(name: str, language: str) -> None:
    _templates(language).get_template(name)


@cache
def _language_names() -> dict[str, str]:
    return {code: (Locale(code).display_name or code).capitalize() for code in LANGUAGES}


@cache
def _templates(language: str) -> Environment:
    environment = Environment(
        loader=PackageLoader("console.pages"),
        extensions=["jinja2.ext.i18n"],
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.install_gettext_translations(translations(language), newstyle=True)  # type: ignore[attr-defined]
    environment.filters["clock"] = _clock
    return environment


def _clock(moment: datetime | float, zone: str, form: str = "%H:%M") -> str:
    at = moment.timestamp() if isinstance(moment, datetime) else moment
    return datetime.fromtimestamp(at, ZoneInfo(zone)).strftime(form)
