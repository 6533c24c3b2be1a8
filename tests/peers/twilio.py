"""An imitation of Twilio and the phones behind it. It signs its callbacks with its own code, not the SDK's."""

import hmac
from base64 import b64encode
from typing import NamedTuple
from xml.etree import ElementTree

import aiohttp

from tests.peers.loopback import until
from tests.peers.twilio_api import ACCOUNT, AUTH_TOKEN, OUR_NUMBER, TwilioApi


class Answered(NamedTuple):
    """How a webhook was answered."""

    status: int
    body: str


def signature(url, form, auth_token=AUTH_TOKEN):
    signed = url + "".join(name + form[name] for name in sorted(form))
    return b64encode(hmac.digest(auth_token.encode(), signed.encode(), "sha1")).decode()


class Twilio(TwilioApi):
    """`public_url` is where our number's webhooks point. With `webhook=False` an event happens but is not reported."""

    def __init__(self, public_url=None, **options):
        super().__init__(**options)
        self.public_url = public_url

    async def text_to(self, to, number=1):
        return (await until(lambda: self.texts(to)[number - 1 :], f"SMS {number} to {to}"))[0]

    async def call_to(self, to, number=1):
        return (await until(lambda: self.calls(to)[number - 1 :], f"call {number} to {to}"))[0]

    async def report(self, item, status="delivered", error_code=None, *, webhook=True):
        """Move a message or a call to one of Twilio's statuses, and send the receipt."""
        item.status, item.error_code = status, error_code
        if not webhook or "StatusCallback" not in item.form:
            return None
        error = {"ErrorCode": str(error_code)} if error_code else {}
        return await self.post(item.form["StatusCallback"], _described(item) | error)

    async def text_us(self, sender, body, *, webhook=True):
        item = self.add(
            "Messages", {"From": sender, "To": OUR_NUMBER, "Body": body}, direction="inbound", status="received"
        )
        return await self.announce(item) if webhook else item

    async def announce(self, text):
        """Post an incoming text to the webhook, perhaps late or for a second time."""
        form = {"MessageSid": text.sid, "SmsStatus": "received", "NumMedia": "0", "FromCity": "", **text.form}
        return await self.post(f"{self.public_url}/webhooks/twilio/sms", form)

    async def pick_up(self, call):
        """Returns the words spoken."""
        assert call.status in ("queued", "ringing"), f"the call is {call.status}"
        await self.report(call, "in-progress", webhook="answered" in call.form.getall("StatusCallbackEvent", []))
        return call.text

    async def press(self, call, digit):
        """Picks up if need be. Returns the words spoken in answer."""
        if call.status != "in-progress":
            await self.pick_up(call)
        gather = ElementTree.fromstring(call.twiml).find("Gather")
        assert gather is not None, "the call is not waiting for a key"
        return await self._play(call, gather.get("action"), {"Digits": digit})

    async def hang_up(self, call):
        return await self.report(call, "completed")

    async def ring_us(self, caller):
        """Returns the call, whose `text` is what the caller hears."""
        call = self.add("Calls", {"From": caller, "To": OUR_NUMBER}, direction="inbound", status="ringing")
        await self._play(call, f"{self.public_url}/webhooks/twilio/voice", {})
        call.status = "in-progress"
        return call

    async def post(self, url, form, auth_token=AUTH_TOKEN):
        url, form = url.partition("#")[0], {"AccountSid": ACCOUNT} | form
        headers = {"X-Twilio-Signature": signature(url, form, auth_token)}
        async with aiohttp.request("POST", url, data=form, headers=headers) as response:
            return Answered(response.status, await response.text())

    async def _play(self, call, url, fields):
        answered = await self.post(url, _described(call) | fields)
        assert answered.status == 200, f"the caller hears an application error: {answered}"
        call.twiml = answered.body
        return call.text


def _described(item):
    prefix = item.kind.removesuffix("s")
    ends = {"From": item.form["From"], "To": item.to, "Direction": item.direction}
    return {f"{prefix}Sid": item.sid, f"{prefix}Status": item.status} | ends
