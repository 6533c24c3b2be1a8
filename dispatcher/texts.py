"""The command for an incoming SMS: keep it, find whose it is, read it, apply it."""

from collections.abc import Callable
from datetime import datetime
from zoneinfo import ZoneInfo

from channels.provider import Incoming
from channels.replies.reading import Reading, carrier_keyword, read_reply, refs_in
from config.refusals import NotFound
from dispatcher.clock_steps import by_our_clock
from dispatcher.store.history import texts_since
from dispatcher.work import Work
from policies.rules import replies
from policies.rules.attribution import Sender, candidates, sender_in
from policies.situation import operator_text
from policies.state.incident import Incident
from rosters.phones import sender_number

LONGEST_TEXT = 1600  # the most that a carrier will pass on
MAX_REFS = 3

_EXPECTS: dict[str, Callable[[Sender], object]] = {
    "acknowledge": Sender.alarms_told_of,
    "all_well": lambda sender: sender.incident.active and sender.responder.owes,
    "need_help": lambda sender: sender.incident.active and sender.responder.roles,
}


async def receive_text(work: Work, provider: str, incoming: Incoming, region: str | None = None) -> None:
    input_id = f"{provider} {incoming.id}"
    if await work.has_seen(input_id):
        return
    phone = sender_number(operator_text(incoming.sender[:40]), region)
    text = operator_text(incoming.text[:LONGEST_TEXT], limit=3 * LONGEST_TEXT)
    given_at = by_our_clock(work, incoming.sent_at)
    if keyword := carrier_keyword(text):
        await work.set_opted_out(phone, keyword == "opt_out" and not await _opted_in_after(work, phone, given_at))

    work.bring_up_to_date()
    if named := await _incidents_named(work, text):
        senders = [sender for incident in named if (sender := _sender_naming(work, incident, phone, text))]
    else:
        senders = _senders_without_ref(work, phone, text, given_at)
    work.keep(input_id, "sms", phone, text, next(iter(named or [sender.incident for sender in senders]), None))
    for sender in senders:
        sender.incident.log(work.moment, "reply", text, sender.responder.person.name)
    refs = [incident.head.ref for incident in named]
    if live := [sender for sender in senders if sender.incident.active or sender.alarms_told_of()]:
        _apply(work, live, text, refs, given_at)


async def _opted_in_after(work: Work, phone: str, given_at: float) -> bool:
    """A STOP found late must not undo a later START. To err this way is safe: the provider's refusal puts it right."""
    started = any(carrier_keyword(text) == "opt_in" for text in await texts_since(work.tx, phone, given_at))
    return started and phone not in work.site.opted_out


def _apply(work: Work, senders: list[Sender], text: str, refs: list[str], given_at: float) -> None:
    reading = _read(senders[0].incident, text, refs, given_at)
    if not refs:
        senders = _expecting(work, senders[0].phone, reading.meaning) or senders
    for sender in senders:
        work.edit(sender.incident)
    moment = work.moment_of(senders[0].responder.person.name)
    # These hold for every incident that they are in. A call for help must never wait for "which one?".
    about_the_person = reading.meaning in ("opt_out", "opt_in", "automatic", "need_help", "all_well")
    if len(senders) > 1 and not about_the_person:
        if reading.meaning != "assent" or any(sender.responder.answer is None for sender in senders):
            replies.ask_which(senders, moment, text)
        return
    # A text written before the call-out answers something else, unless a clock is wrong: a person must decide.
    too_early = not (refs or about_the_person or candidates([senders[0].incident], senders[0].phone, given_at))
    meaning = "unclear" if (len(refs) > 1 and not about_the_person) or too_early else reading.meaning
    for sender in senders:
        replies.apply_reply(sender, moment, text, meaning, reading.eta_minutes, given_at)


def _expecting(work: Work, phone: str, meaning: str) -> list[Sender]:
    """An acknowledgement or a status belongs where one is awaited, whatever call-outs are unanswered."""
    if (expects := _EXPECTS.get(meaning)) is None:
        return []
    known = (sender_in(incident, phone) for incident in work.site.incidents.values())
    return [sender for sender in known if sender and expects(sender)]


def _read(incident: Incident, text: str, refs: list[str], given_at: float) -> Reading:
    sent_at = datetime.fromtimestamp(given_at, ZoneInfo(incident.plan.timezone))
    return read_reply(text, sent_at=sent_at, refs=refs, extra=incident.plan.vocabulary)


async def _incidents_named(work: Work, text: str) -> list[Incident]:
    named = []
    for ref in list(dict.fromkeys(refs_in(text)))[:MAX_REFS]:
        try:
            named.append(await work.incident(ref))
        except NotFound:
            continue
    return named


def _sender_naming(work: Work, incident: Incident, phone: str, text: str) -> Sender | None:
    sender = sender_in(incident, phone)
    if sender is None:
        incident.log(work.moment, "reply", text, _who(work, phone))
        if incident.active:
            replies.reply_from_stranger([work.edit(incident)], work.moment, _who(work, phone), text)
    return sender


def _senders_without_ref(work: Work, phone: str, text: str, given_at: float) -> list[Sender]:
    if senders := candidates(work.site.active(), phone, given_at):
        return senders
    known = [sender for incident in work.site.incidents.values() if (sender := sender_in(incident, phone))]
    if known:
        return [max(reversed(known), key=lambda sender: bool(sender.alarms_told_of()))]
    if not carrier_keyword(text):
        live = [work.edit(incident) for incident in work.site.active() if incident.live]
        replies.reply_from_stranger(live, work.moment, _who(work, phone), text)
    for incident in work.site.active():
        incident.log(work.moment, "reply", text, f"{_who(work, phone)}, not called")
    return []


def _who(work: Work, phone: str) -> str:
    return " or ".join(person.name for person in work.site.roster.on_phone(phone)) or phone
