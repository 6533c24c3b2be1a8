"""Kannel's callbacks. It cannot sign them, so their addresses hold a secret. It repeats any that get no 200."""

import re
from collections.abc import Awaitable, Callable
from functools import partial
from hmac import compare_digest
from urllib.parse import parse_qsl

from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response
from starlette.routing import Route

from adapters.kannel import receipt
from channels.provider import Incoming
from config.refusals import Forbidden, Invalid
from console.web.access import hub_of
from console.wiring.hub import Hub
from dispatcher.commands.incoming_texts import receive_text

Query = dict[str, bytes]  # a text comes in the coding that the phone chose
Callback = Callable[[Hub, Query], Awaitable[None]]

# As Kannel's %C names them.
_CODECS = {"UTF-16BE": "utf-16-be", "UCS-2": "utf-16-be", "ISO-8859-1": "latin-1"}


def incoming_text(query: Query) -> Incoming:
    for field in ("id", "from", "charset"):
        if not _word(query, field):
            raise Invalid(field, f"An incoming SMS needs {field}; see get-url in kannel.conf")
    if "text" not in query:
        raise Invalid("text", "An incoming SMS needs text; see get-url in kannel.conf")
    text = query["text"].decode(_CODECS.get(_word(query, "charset").upper(), "utf-8"), "replace")
    return Incoming(_word(query, "id"), _word(query, "from"), text, _number(query, "time") or None)


async def _sms(hub: Hub, query: Query) -> None:
    incoming = incoming_text(query)
    await hub.engine.run(partial(receive_text, provider="kannel", incoming=incoming, region=hub.settings.region))


async def _status(hub: Hub, query: Query) -> None:
    if news := receipt(_word(query, "attempt"), _number(query, "type")):
        await hub.take_receipt(news)


def _word(query: Query, field: str) -> str:
    return query.get(field, b"")[:100].decode(errors="replace").replace("\0", "").strip()


def _number(query: Query, field: str) -> int:
    return int(query[field]) if re.fullmatch(rb"[0-9]{1,11}", query.get(field, b"")) else 0


def _with_secret(name: str, callback: Callback) -> Route:
    async def endpoint(request: Request) -> Response:
        pairs = parse_qsl(request.scope["query_string"].decode("latin-1"), keep_blank_values=True, encoding="latin-1")
        hub, query = hub_of(request), {field: value.encode("latin-1") for field, value in pairs}
        assert hub.settings.kannel
        if not compare_digest(query.get("secret", b""), hub.settings.kannel.webhook_secret.get_secret_value().encode()):
            raise Forbidden("The address must hold kannel.webhook_secret, as secret=...")
        await callback(hub, query)
        return PlainTextResponse("")  # Kannel may text a body back to the sender

    return Route(f"/webhooks/kannel/{name}", endpoint, methods=["GET"])


routes = [_with_secret("sms", _sms), _with_secret("status", _status)]
