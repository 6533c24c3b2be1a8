from hmac import compare_digest

from starlette.responses import PlainTextResponse

from adapters.connection import Connection, Webhook
from channels.provider import Incoming, Provider
from config.refusals import Forbidden, Invalid
from policies.exchange.outcomes import Accepted, Refused


class ToySms(Provider):
    name, channel = "toy", "sms"

    def __init__(self, section):
        self.rate, self.concurrency = section.speed(self.channel)
        self._file = section.file

    async def send(self, outgoing):
        try:
            with self._file.open("a", encoding="utf-8") as file:
                file.write(f"{outgoing.address} {outgoing.text!r}\n")
        except OSError:
            return Refused("The toy cannot write its file", provider_fault=True)
        return Accepted()


class ToyConnection(Connection):
    async def open(self, stack):
        return [ToySms(self.section)]

    async def _reply(self, request):
        fields = request.query_params
        if not compare_digest(fields.get("secret", "").encode(), self.section.secret.get_secret_value().encode()):
            raise Forbidden("The secret is wrong")
        if missing := [name for name in ("id", "from", "text") if name not in fields]:
            raise Invalid(missing[0], f"A reply needs {missing[0]}")
        await self.inbound.text(Incoming(fields["id"], fields["from"], fields["text"]))
        return PlainTextResponse("")

    webhooks = (Webhook("POST", "reply", _reply),)
