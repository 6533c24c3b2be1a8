"""Acting as the holder of a sandbox phone. It goes through the same commands as a real carrier's webhooks."""

import secrets
from functools import partial
from typing import TYPE_CHECKING

from adapters.sandbox import Traffic
from channels.provider import Incoming
from channels.wording.notice_kinds import Request, request_of
from config.refusals import Conflict, NotFound
from dispatcher.commands.incoming_texts import receive_text
from dispatcher.commands.phone_calls import press_key
from policies.delivery.notices import notice_for
from policies.exchange.outcomes import Receipt
from policies.state.incident import Incident, Moment
from policies.state.message import Message
from rosters.roster import Roster

if TYPE_CHECKING:
    from console.wiring.hub import Hub

KEYS: dict[Request | None, str] = {"answer": "123", "status": "59", "acknowledge": "7", "join": "1"}


def request_in(incident: Incident, message: Message) -> Request | None:
    """What a text, call or mail asks of its reader, as things stand."""
    return request_of(notice_for(incident, Moment(message.created_at, Roster()), message))


async def send_text(hub: "Hub", phone: str, text: str) -> Traffic:
    assert hub.sandbox
    sent = hub.sandbox.text_from(phone, text)
    incoming = Incoming(sent.id, phone, text)
    await hub.engine.run(partial(receive_text, provider="sandbox", incoming=incoming, region=hub.settings.region))
    return sent


async def press(hub: "Hub", call_id: str, digit: str) -> Traffic:
    assert hub.sandbox
    call = hub.sandbox.named(call_id)
    if call is None:
        raise NotFound("There is no such call")
    if not call.takes_keys:
        raise Conflict("The call has ended")
    await hub.take_receipt(Receipt(call.attempt, "delivered", call.id))
    press_id = f"sandbox {secrets.token_hex(8)}"
    speech = await hub.engine.run(partial(press_key, attempt=call.attempt, press_id=press_id, digits=digit))
    call.pressed, call.heard, call.takes_keys = digit, speech.text, speech.keys_for is not None
    return call


async def ring_out(hub: "Hub", call: Traffic) -> None:
    if call.takes_keys and not call.pressed:
        call.hang_up()
        await hub.take_receipt(Receipt(call.attempt, "unanswered", call.id))
