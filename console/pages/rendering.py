"""Templates. Everything is escaped, so users' text stays text."""

from jinja2 import Environment, PackageLoader, StrictUndefined
from starlette.requests import Request
from starlette.responses import HTMLResponse

from console.web.access import csrf_token, hub_of

_TEMPLATES = Environment(
    loader=PackageLoader("console.pages"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    auto_reload=False,
)


def render(template: str, status: int = 200, **values: object) -> HTMLResponse:
    return HTMLResponse(_TEMPLATES.get_template(template).render(values), status)


def page(request: Request, template: str, **values: object) -> HTMLResponse:
    """A page of the console."""
    return render(template, 200, csrf=csrf_token(request), sandbox=hub_of(request).sandbox is not None, **values)
