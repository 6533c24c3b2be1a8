"""The command for a coded status from a radio. It is a unit's, or else is taken as a text without a ref would be."""

from typing import get_args

from channels.provider import CodedStatus, Incoming
from config.channels import Channel
from config.handsets import handset_of
from dispatcher.commands.handset_holders import holder_of
from dispatcher.commands.incoming_texts import take_call_for_help, take_overheard_no, take_reply
from dispatcher.engine.clock_steps import by_our_clock
from dispatcher.engine.unit_of_work import UnitOfWork
from policies.exchange.reply import Reading, Reply
from policies.plan.free_text import operator_text
from policies.replies.senders import Sender, senders_on
from policies.state.incident import Incident
from policies.state.unit import UnitStatus
from policies.units import unit_radios

_UNIT_STATUSES: dict[CodedStatus | None, UnitStatus] = {status: status for status in get_args(UnitStatus)}
_UNCLEAR = Reading("unclear", unclear_as="other")
_NEAR_YES = Reading("unclear", unclear_as="near_yes")
# What each status says about its sender. A unit's status never makes a person count.
_READINGS: dict[CodedStatus | None, Reading] = {
    "coming": Reading("coming"),
    "declined": Reading("declined", withdraws=True),
    "limited": Reading("limited"),
    "arrived": Reading("arrived"),
    "acknowledge": Reading("acknowledge"),
    "all_well": Reading("all_well"),
    "checked_in": _NEAR_YES,
    "en_route": _NEAR_YES,
    "on_scene": _NEAR_YES,
}


async def receive_status(
    work: UnitOfWork, provider: str, incoming: Incoming, channel: Channel, meaning: CodedStatus | None, overheard: bool
) -> None:
    input_id = f"{provider} {incoming.id}"
    if (overheard and meaning not in ("need_help", "declined")) or await work.has_seen(input_id):
        return
    address, code = operator_text(incoming.sender[:40]), operator_text(incoming.text[:40])
    handset, given_at = handset_of(channel, address), by_our_clock(work, incoming.sent_at)
    text = f"#{code} ({meaning.replace('_', ' ')})" if meaning else f"#{code}"
    reply = Reply(text, given_at, _READINGS.get(meaning, _UNCLEAR), is_coded=True)

    work.bring_up_to_date()
    known = senders_on(work.state.incidents.values(), handset, "", given_at, channel)
    if meaning == "need_help":
        about = await take_call_for_help(work, channel, handset, known, text)
    elif overheard:
        if not (about := take_overheard_no(work, known, reply)):
            return
    elif status := _UNIT_STATUSES.get(meaning):
        about = await _take_unit_status(work, handset, known, status, reply)
    else:
        about = await take_reply(work, handset, known, [], reply)
    work.keep(input_id, channel, address, text, next(iter(about), None))


async def _take_unit_status(
    work: UnitOfWork, handset: str, known: list[Sender], status: UnitStatus, reply: Reply
) -> list[Incident]:
    fitted = unit_radios.with_radio(work.state.incidents.values(), handset)
    units = fitted or unit_radios.crewed_by((one.incident, one.responder) for one in known)
    if not (meant := unit_radios.may_be_meant(units, status)):
        return await take_reply(work, handset, known, [], reply)
    about = [work.edit(incident) for incident, _ in meant]
    unit_radios.take_status(meant, work.moment_of(await holder_of(work, handset)), status, reply.given_at, reply.text)
    # Someone who has not answered may think that this has done so.
    if not fitted and (silent := [one for one in known if one.incident in about and one.responder.is_awaited]):
        await take_reply(work, handset, silent, [], reply)
    return about
