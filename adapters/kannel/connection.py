"""Kannel, when it is on. It cannot sign its callbacks, so their addresses hold a secret."""

from contextlib import AsyncExitStack
from hmac import compare_digest

from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response

from adapters.connection import Connection, Webhook
from adapters.kannel.queries import Query, incoming_text, query_of, receipt_in
from adapters.kannel.settings import KannelSettings
from adapters.kannel.sms import Kannel
from channels.provider import Provider
from config.refusals import Forbidden


class KannelConnection(Connection[KannelSettings]):
    async def open(self, stack: AsyncExitStack) -> list[Provider]:
        self._kannel = await stack.enter_async_context(Kannel(self.section, self.site.public_url))
        return [self._kannel]

    async def _sms(self, request: Request) -> Response:
        await self.inbound.text(incoming_text(self._authentic_query(request)))
        return PlainTextResponse("")  # Kannel may text a body back to the sender

    async def _status(self, request: Request) -> Response:
        if receipt := receipt_in(self._authentic_query(request)):
            await self.inbound.receipt(receipt)
            if receipt.status != "failed":  # only the operator can have said so
                self._kannel.backlog.link_is_up()
        return PlainTextResponse("")  # Kannel repeats any callback that gets no 200

    def _authentic_query(self, request: Request) -> Query:
        query = query_of(request.scope["query_string"])
        if not compare_digest(query.get("secret", b""), self.section.webhook_secret.get_secret_value().encode()):
            raise Forbidden("The address must hold kannel.webhook_secret, as secret=...")
        return query

    webhooks = (Webhook("GET", "sms", _sms), Webhook("GET", "status", _status))
