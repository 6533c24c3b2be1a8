"""Prepares routes and compiles templates soon after the start, so that the first activation need not wait for that."""

import asyncio

from starlette.types import ASGIApp, Message

from console.pages.frame.rendering import compile_template, template_names
from console.web.translations import console_languages

AFTER = 3.0  # seconds; whatever a restart has to resume comes first
PAUSE = 0.02

_CAN_WAIT = ("plans/", "roster/", "phones", "providers", "readiness", "test_report")


async def warm_up(app: ASGIApp) -> None:
    await asyncio.sleep(AFTER)
    await _pass_every_route(app)
    for language in console_languages():
        for name in (name for name in template_names() if not name.startswith(_CAN_WAIT)):
            await asyncio.sleep(PAUSE)
            compile_template(name, language)


async def _pass_every_route(app: ASGIApp) -> None:
    """FastAPI prepares a route when a request first passes it, and the static files come last."""

    async def receive() -> Message:
        return {"type": "http.request"}

    async def send(_answer: Message) -> None:
        pass

    request = {"type": "http", "method": "HEAD", "path": "/static/icon.svg", "query_string": b"", "headers": []}
    await app(request, receive, send)
