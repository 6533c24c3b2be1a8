"""Builds the web application: every route, behind the gate that checks who is asking."""

from functools import partial
from importlib.metadata import version

from fastapi import FastAPI
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Match, Route
from starlette.staticfiles import StaticFiles
from starlette.types import ASGIApp, Receive, Scope, Send

from adapters.connection import Webhook
from config.refusals import Refusal
from console.api import routes as api
from console.api.plans import editor_schema
from console.daemon import monitoring
from console.pages import routes as pages
from console.pages.frame.refusal import refusal_page
from console.web.access import hub_of
from console.web.gate import Gate
from console.web.problems import problem_response
from console.web.public_path import BelowPath, path_of
from console.web.translations import translator_for
from console.wiring.hub import Hub


def create_app(hub: Hub) -> ASGIApp:
    root = path_of(hub.settings.public_url)
    app = FastAPI(
        servers=[{"url": root}] if root else None,
        title="Tocsin",
        version=version("tocsin"),
        docs_url=None,
        redoc_url=None,
        redirect_slashes=False,
        telemetry={"tracing": False, "metrics": False, "logs": False},  # a trace would hold responders' links
    )
    for router in (monitoring.router, editor_schema.router, api.router_for(hub), pages.router_for(hub)):
        app.include_router(router)
    app.mount("/static", StaticFiles(packages=[("console.pages", "static")]))
    for kind in (Refusal, RequestValidationError, HTTPException, Exception):
        app.add_exception_handler(kind, _answer_error)
    callbacks = [_route(name, webhook) for name, one in hub.connections.items() for webhook in one.webhooks]
    app.router.routes += callbacks
    gate = Gate(_with_short_cut(app, callbacks), hub, _refuse)
    return BelowPath(gate, root, partial(_is_route, app)) if root else gate


def _is_route(app: FastAPI, path: str) -> bool:
    scope = {"type": "http", "method": "GET", "path": path, "headers": []}
    return any(route.matches(dict(scope))[0] is not Match.NONE for route in app.routes)


def _route(provider: str, webhook: Webhook) -> Route:
    async def endpoint(request: Request) -> Response:
        return await webhook.answer(hub_of(request).connections[provider], request)

    return Route(f"/webhooks/{provider}/{webhook.name}", endpoint, methods=[webhook.method])


def _with_short_cut(app: FastAPI, callbacks: list[Route]) -> ASGIApp:
    """Providers' callbacks come by the thousand, and the framework's layers would be a third of their cost."""
    endpoints = {(method, route.path): route.endpoint for route in callbacks for method in route.methods or ()}

    async def routed(scope: Scope, receive: Receive, send: Send) -> None:
        if (endpoint := endpoints.get((scope["method"], scope["path"]))) is None:
            await app(scope, receive, send)
            return
        scope["app"] = app
        try:
            response = await endpoint(Request(scope, receive))
        except (Refusal, HTTPException) as error:
            response = problem_response(error)
        await response(scope, receive, send)

    return routed


def _refuse(request: Request, error: Exception) -> Response:
    for_a_program = request.scope["path"].startswith(("/api/", "/webhooks/"))
    return problem_response(error, translator_for(request)) if for_a_program else refusal_page(request, error)


async def _answer_error(request: Request, error: Exception) -> Response:
    return _refuse(request, error)
