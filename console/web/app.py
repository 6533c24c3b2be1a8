"""Every route, behind the gate."""

from importlib.metadata import version

from fastapi import FastAPI
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response
from starlette.staticfiles import StaticFiles

from config.refusals import Refusal
from console.api import routes as api
from console.hub import Hub
from console.pages import routes as pages
from console.pages.refusal import refusal_page
from console.web import health
from console.web.gate import Gate
from console.web.problems import problem_response
from console.webhooks import kannel, twilio


def create_app(hub: Hub) -> FastAPI:
    app = FastAPI(title="Tocsin", version=version("tocsin"), docs_url=None, redoc_url=None, redirect_slashes=False)
    if hub.twilio:
        app.router.routes += twilio.routes
    if hub.settings.kannel:
        app.router.routes += kannel.routes
    for router in (health.router, api.router_for(hub), pages.router_for(hub)):
        app.include_router(router)
    app.mount("/static", StaticFiles(packages=[("console.pages", "static")]))
    for kind in (Refusal, RequestValidationError, HTTPException, Exception):
        app.add_exception_handler(kind, _answer_error)
    app.add_middleware(Gate, hub=hub, refuse=_refuse)
    return app


def _refuse(request: Request, error: Exception) -> Response:
    for_a_program = request.scope["path"].startswith(("/api/", "/webhooks/"))
    return problem_response(error) if for_a_program else refusal_page(request, error)


async def _answer_error(request: Request, error: Exception) -> Response:
    return _refuse(request, error)
