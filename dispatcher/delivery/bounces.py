"""A bounce is a failed receipt for the mail whose token it quotes."""

from channels.provider import Bounce
from dispatcher.access.reply_tokens import message_named
from dispatcher.delivery.recording import take_receipts
from dispatcher.engine.attempt_ids import attempt_id
from dispatcher.engine.unit_of_work import UnitOfWork
from policies.exchange.outcomes import Receipt


async def take_bounce(work: UnitOfWork, provider: str, bounce: Bounce) -> None:
    input_id = f"{provider} {bounce.id}"
    if await work.has_seen(input_id) or not (found := await message_named(work, bounce.tokens)):
        return
    incident, message = found
    receipt = Receipt(
        attempt_id(incident, message),  # every attempt has the same token, so it is taken to be about the last
        "failed",
        reason=bounce.reason,
        provider_fault=bounce.provider_fault,
        recipient_fault=bounce.recipient_fault,
    )
    await take_receipts(work, [receipt])
    work.keep(input_id, "bounce", message.address, str(bounce.reason), incident)
