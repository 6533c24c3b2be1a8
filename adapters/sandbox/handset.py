"""Acting as the holder of a sandbox phone or radio. It uses the same inbound port as a real carrier's webhooks."""

import secrets
from typing import get_args

from adapters.sandbox.network import RADIO, Sandbox, Traffic
from channels.provider import CodedStatus, Incoming
from channels.wording.notice_kinds import Request, request_of
from config.channels import PHONE_TEXT, Channel
from config.refusals import Conflict, NotFound
from config.sentences import sentence
from policies.delivery.notices import notice_for
from policies.exchange.outcomes import Receipt
from policies.state.incident import Incident, Moment
from policies.state.message import Message
from rosters.roster import Roster

KEYS: dict[Request | None, str] = {"answer": "123", "status": "59", "acknowledge": "7", "join": "1"}
FIRST_STATUS_CODE = 32768  # of those that a TETRA network leaves to its users


def request_in(incident: Incident, message: Message) -> Request | None:
    """What a text, call or mail asks of its reader, as things stand."""
    return request_of(notice_for(incident, Moment(message.created_at, Roster()), message))


async def send_text(sandbox: Sandbox, address: str, text: str, channel: Channel = PHONE_TEXT) -> Traffic:
    sent = sandbox.text_from(address, text, channel)
    await sandbox.inbound.text(Incoming(sent.id, address, text), channel)
    return sent


async def send_status(sandbox: Sandbox, issi: str, status: CodedStatus) -> Traffic:
    sent = sandbox.text_from(issi, str(FIRST_STATUS_CODE + get_args(CodedStatus).index(status)), RADIO)
    sent.status = status
    await sandbox.inbound.status(Incoming(sent.id, issi, sent.text), RADIO, status)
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
