"""Twilio, when it is on: its two senders, its signed callbacks, and polling for the callbacks that get lost."""

from collections.abc import Collection
from contextlib import AsyncExitStack
from urllib.parse import parse_qsl

import structlog
from starlette.requests import Request
from starlette.responses import Response

from adapters.connection import Chore, Connection, Webhook
from adapters.twilio import forms
from adapters.twilio.account import TwilioAccount
from adapters.twilio.sender_number import sender_trouble
from adapters.twilio.settings import TwilioSettings
from adapters.twilio.sms import TwilioSms
from adapters.twilio.twiml import EMPTY_RESPONSE, into_conference
from adapters.twilio.voice import TwilioVoice
from channels.provider import Channel, Provider
from config.refusals import Forbidden
from config.sentences import Words, sentence
from dispatcher.delivery.inbound import Speech
from dispatcher.delivery.polling import Poller

log = structlog.get_logger(__name__)

MAX_TURNS = 4  # wrong keys before the call ends


class TwilioConnection(Connection[TwilioSettings]):
    async def open(self, stack: AsyncExitStack) -> list[Provider]:
        self._account = await stack.enter_async_context(TwilioAccount(self.section, self.site.public_url))
        if not self._account.gets_webhooks:
            log.warning("Twilio cannot reach public_url: key presses will be lost, and replies arrive only by polling")
        self._texts = await stack.enter_async_context(TwilioSms(self._account))
        self._calls = await stack.enter_async_context(TwilioVoice(self._account))
        return [self._texts, self._calls]

    async def probe(self, channels: Collection[Channel]) -> dict[Channel, Words | None]:
        troubles = await super().probe(channels)
        by_token = self.section.model_copy(update={"api_key": None, "api_secret": None})
        async with TwilioAccount(by_token, self.site.public_url) as account, TwilioSms(account) as texts:
            # Sending does not try the token then, but every webhook's signature is checked with it.
            if self.section.api_key and not all(troubles.values()) and (trouble := await texts.probe()):
                trouble = sentence("Replies and key presses need twilio.auth_token: {reason}", reason=trouble)
                return {channel: found or trouble for channel, found in troubles.items()}
            return {channel: found or await sender_trouble(account, channel) for channel, found in troubles.items()}

    def chores(self) -> list[Chore]:
        every = self.section.poll_seconds
        return [Poller(self.inbound, self._texts, [self._texts, self._calls], every).run] if every else []

    async def _sms(self, request: Request) -> Response:
        await self.inbound.text(forms.incoming_text(await self._signed_form(request, "sms")))
        return _xml(EMPTY_RESPONSE)

    async def _status(self, request: Request) -> Response:
        form = await self._signed_form(request, "status")
        if receipt := forms.receipt(request.query_params.get("attempt", ""), form):
            await self.inbound.receipt(receipt)
        return _xml(EMPTY_RESPONSE)

    async def _keys(self, request: Request) -> Response:
        form = await self._signed_form(request, "keys")
        attempt, turn = request.query_params.get("attempt", ""), request.query_params.get("turn", "")
        speech = await self.inbound.key(attempt, f"{form.get('CallSid', '')} {turn}", form.get("Digits", ""))
        return self._spoken(speech, int(turn) + 1 if turn.isdecimal() else MAX_TURNS)

    async def _voice(self, request: Request) -> Response:
        form = await self._signed_form(request, "voice")
        return self._spoken(await self.inbound.call(form.get("From", "")), 1)

    async def _signed_form(self, request: Request, name: str) -> dict[str, str]:
        form = dict(parse_qsl((await request.body()).decode(errors="replace"), keep_blank_values=True))
        path, query = f"/webhooks/twilio/{name}", request.scope["query_string"].decode("latin-1")
        target = f"{path}?{query}" if query else path
        secret, signature = self.section.auth_token.get_secret_value(), request.headers.get("x-twilio-signature")
        if not forms.signature_is_valid(secret, self.site.public_url, target, form, signature):
            raise Forbidden("The signature is not valid. public_url must be exactly the address that Twilio calls")
        return form

    def _spoken(self, speech: Speech, turn: int) -> Response:
        if speech.conference:
            return _xml(into_conference(speech.text, speech.language, self.section.voices, speech.conference))
        attempt = speech.keys_for if turn <= MAX_TURNS else None
        return _xml(self._account.say(speech.text, speech.language, attempt=attempt, turn=turn))

    webhooks = (
        Webhook("POST", "sms", _sms),
        Webhook("POST", "status", _status),
        Webhook("POST", "keys", _keys),
        Webhook("POST", "voice", _voice),
    )


def _xml(twiml: str) -> Response:
    return Response(twiml, media_type="text/xml")
