from hmac import compare_digest

from starlette.responses import PlainTextResponse

from adapters.connection import Connection, Webhook
from channels.provider import Incoming, Provider
from config.refusals import Forbidden
from policies.exchange.outcomes import Accepted


class ToySms(Provider):
    name, channel = "toy", "sms"

    def __init__(self, section):
        self.rate, self.concurrency = section.speed(self.channel)
        self.sent = {}

    async def send(self, outgoing):
        self.sent[outgoing.address] = outgoing.text
        return Accepted()


class ToyConnection(Connection):
    async def open(self, stack):
        self.sms = ToySms(self.section)
        return [self.sms]

    async def _reply(self, request):
        fields = await request.json()
        if not compare_digest(fields["secret"], self.section.secret.get_secret_value()):
            raise Forbidden("The secret is wrong")
        await self.inbound.text(Incoming(fields["id"], fields["from"], fields["text"]))
        return PlainTextResponse("")

    webhooks = (Webhook("POST", "reply", _reply),)
