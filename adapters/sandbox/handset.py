"""Acting as the holder of a sandbox phone. It uses the same inbound port as a real carrier's webhooks."""

import secrets

from adapters.sandbox.network import Sandbox, Traffic
from channels.provider import Incoming
from channels.wording.notice_kinds import Request, request_of
from config.refusals import Conflict, NotFound
from config.sentences import sentence
from policies.delivery.notices import notice_for
from policies.exchange.outcomes import Receipt
from policies.state.incident import Incident, Moment
from policies.state.message import Message
from rosters.roster import Roster

KEYS: dict[Request | None, str] = {"answer": "123", "status": "59", "acknowledge": "7", "join": "1"}


def request_in(incident: Incident, message: Message) -> Request | None:
    """What a text, call or mail asks of its reader, as things stand."""
    return request_of(notice_for(incident, Moment(message.created_at, Roster()), message))


async def send_text(sandbox: Sandbox, phone: str, text: str) -> Traffic:
    sent = sandbox.text_from(phone, text)
    await sandbox.inbound.text(Incoming(sent.id, phone, text))
    return sent


async def press(sandbox: Sandbox, call_id: str, digit: str) -> Traffic:
    call = sandbox.with_id(call_id)
    if call is None:
        raise NotFound(sentence("There is no such call"))
    if not call.takes_keys:
        raise Conflict(sentence("The call has ended"))
    await sandbox.inbound.receipt(Receipt(call.attempt, "delivered", call.id))
    speech = await sandbox.inbound.key(call.attempt, secrets.token_hex(8), digit)
    call.pressed, call.heard, call.takes_keys = digit, speech.text, speech.keys_for is not None
    return call


async def ring_out(sandbox: Sandbox, call: Traffic) -> None:
    if call.takes_keys and not call.pressed:
        call.hang_up()
        await sandbox.inbound.receipt(Receipt(call.attempt, "unanswered", call.id))
