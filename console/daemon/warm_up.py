"""Prepares routes and compiles templates soon after the start, so that the first activation need not wait for that."""

import asyncio

from starlette.types import ASGIApp, Message

from config.languages import FALLBACK
from config.refusals import Unavailable
from console.pages.frame.rendering import compile_template, template_names
from console.web.translations import console_languages
from dispatcher.engine.transactions import Engine

AFTER = 3.0  # seconds; whatever a restart has to resume comes first
PAUSE = 0.02

_CAN_WAIT = ("plans/", "roster/", "phones", "providers", "readiness", "test_report")


async def warm_up(app: ASGIApp, engine: Engine) -> None:
    await asyncio.sleep(AFTER)
    await _pass_every_route(app)
    for language in await _likely_languages(engine):
        for name in (name for name in template_names() if not name.startswith(_CAN_WAIT)):
            await asyncio.sleep(PAUSE)
            compile_template(name, language)


async def _likely_languages(engine: Engine) -> list[str]:
    """English and the plans' languages. Each takes memory, so any other is compiled when a reader asks for it."""
    try:
        plans = await engine.run(lambda work: work.state.plans.latest(work.tx))
    except Unavailable:
        plans = []
    wanted = {FALLBACK, *(stored.plan.language for stored in plans)}
    return [language for language in console_languages() if language in wanted]


async def _pass_every_route(app: ASGIApp) -> None:
    """FastAPI prepares a route when a request first passes it, and the static files come last."""

    async def receive() -> Message:
        return {"type": "http.request"}

    async def send(_answer: Message) -> None:
        pass

    request = {"type": "http", "method": "HEAD", "path": "/static/icon.svg", "query_string": b"", "headers": []}
    await app(request, receive, send)
