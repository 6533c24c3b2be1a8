"""Calls through Twilio."""

from urllib.parse import quote_plus

from adapters.twilio.account import TwilioAccount
from adapters.twilio.rest import Resource
from adapters.twilio.sender import TwilioSender
from adapters.twilio.twiml import spoken
from channels.provider import Channel, Outgoing
from config.sentences import Words, sentence
from policies.exchange.outcomes import Accepted, Outcome, Refused

LONGEST_CALL, LONGEST_MEETING = 600, 4 * 3600  # seconds
EVENTS = "".join(f"&StatusCallbackEvent={event}" for event in ("ringing", "answered", "completed"))
NOT_A_NUMBER = sentence("Calls need a phone number as twilio.from_number, not a name or a short code")


class TwilioVoice(TwilioSender):
    channel: Channel = "voice"
    collection = "Calls"

    def __init__(self, account: TwilioAccount) -> None:
        super().__init__(account)
        self.rate = account.settings.calls_per_second

    async def probe(self) -> Words | None:
        return await super().probe() if self._account.settings.sender_is_a_number else NOT_A_NUMBER

    async def send(self, outgoing: Outgoing) -> Outcome:
        if outgoing.hang_up:
            return await self._hang_up(outgoing.hang_up)
        settings = self._account.settings
        if not settings.sender_is_a_number:
            return Refused(NOT_A_NUMBER, provider_fault=True)
        if outgoing.takes_keys:
            twiml = self._account.say(outgoing.text, outgoing.language, attempt=outgoing.attempt)
        else:
            twiml = spoken(outgoing.text, outgoing.language, settings.voices, twice=True)
        longest = LONGEST_MEETING if outgoing.joins_meeting else LONGEST_CALL
        fields = f"Twiml={quote_plus(twiml)}&Timeout={settings.ring_seconds}&TimeLimit={longest}"
        return await self._create(outgoing, fields + EVENTS if self._account.gets_webhooks else fields)

    async def _hang_up(self, sid: str) -> Outcome:
        """`canceled` is for a call not yet picked up and `completed` for a live one; it may be either by now."""
        for status in ("canceled", "completed"):
            call = await self._rest.post(self._one_path(sid), f"Status={status}")
            if isinstance(call, Resource):
                if call.status not in ("queued", "initiated", "ringing", "in-progress"):
                    break
            elif not isinstance(call, Refused) or call.provider_fault:
                return call
        return Accepted()  # a call that refuses both is already over
