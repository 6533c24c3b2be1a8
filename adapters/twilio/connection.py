"""Twilio's callbacks. Plain routes, since a thousand replies may come in a second."""

from collections.abc import Awaitable, Callable
from functools import partial

from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

from adapters.twilio import webhooks
from adapters.twilio.twiml import EMPTY_RESPONSE, joined
from config.refusals import Forbidden
from console.web.access import hub_of
from console.web.posted_forms import form_of
from console.wiring.hub import Hub
from dispatcher.commands.incoming_texts import receive_text
from dispatcher.commands.phone_calls import Speech, press_key, ring_back

MAX_TURNS = 4  # wrong keys before the call ends

Callback = Callable[[Hub, Request, dict[str, str]], Awaitable[str]]


async def _sms(hub: Hub, _request: Request, form: dict[str, str]) -> str:
    incoming = webhooks.incoming_text(form)
    await hub.engine.run(partial(receive_text, provider="twilio", incoming=incoming, region=hub.settings.region))
    return EMPTY_RESPONSE


async def _status(hub: Hub, request: Request, form: dict[str, str]) -> str:
    if receipt := webhooks.receipt(request.query_params.get("attempt", ""), form):
        await hub.take_receipt(receipt)
    return EMPTY_RESPONSE


async def _keys(hub: Hub, request: Request, form: dict[str, str]) -> str:
    attempt, turn = request.query_params.get("attempt", ""), request.query_params.get("turn", "")
    press_id, digits = f"twilio {form.get('CallSid', '')} {turn}", form.get("Digits", "")
    speech = await hub.engine.run(partial(press_key, attempt=attempt, press_id=press_id, digits=digits))
    return _twiml(hub, speech, int(turn) + 1 if turn.isdecimal() else MAX_TURNS)


async def _voice(hub: Hub, _request: Request, form: dict[str, str]) -> str:
    speech = await hub.engine.run(partial(ring_back, caller=form.get("From", ""), region=hub.settings.region))
    return _twiml(hub, speech, 1)


def _twiml(hub: Hub, speech: Speech, turn: int) -> str:
    assert hub.twilio
    if speech.conference:
        return joined(speech.text, speech.language, hub.twilio.settings.voices, speech.conference)
    attempt = speech.keys_for if turn <= MAX_TURNS else None
    return hub.twilio.say(speech.text, speech.language, attempt=attempt, turn=turn)


def _signed(name: str, callback: Callback) -> Route:
    async def endpoint(request: Request) -> Response:
        hub, form, query = hub_of(request), await form_of(request), request.scope["query_string"].decode("latin-1")
        assert hub.twilio
        secret, signature = hub.twilio.settings.auth_token.get_secret_value(), request.headers.get("x-twilio-signature")
        target = f"{path}?{query}" if query else path
        if not webhooks.signature_is_valid(secret, hub.settings.public_url, target, form, signature):
            raise Forbidden("The signature is not valid. public_url must be exactly the address that Twilio calls")
        return Response(await callback(hub, request, form), media_type="text/xml")

    path = f"/webhooks/twilio/{name}"
    return Route(path, endpoint, methods=["POST"])


routes = [_signed("sms", _sms), _signed("status", _status), _signed("keys", _keys), _signed("voice", _voice)]
