"""The command for an incoming text: keep it, read it, find whose it is, apply it."""

from collections.abc import Callable
from datetime import datetime
from zoneinfo import ZoneInfo

from channels.provider import Incoming
from channels.replies.keywords import CUSTOMARY_KEYWORDS, NO_KEYWORDS, Keywords, carrier_keyword
from channels.replies.reading import places_of, read_reply, refs_in
from config.channels import CHANNELS, OPT_OUT_CHANNELS, PHONE_TEXT, Channel
from config.handsets import OTHER_THAN_PHONES, handset_of
from config.refusals import NotFound
from dispatcher.commands.calls_for_help import help_person, help_stranger
from dispatcher.commands.handset_holders import holder_of, with_holders
from dispatcher.engine.clock_steps import by_our_clock
from dispatcher.engine.unit_of_work import UnitOfWork
from dispatcher.store.history import texts_since
from policies.attention import strangers
from policies.exchange.reply import Reading, Reply
from policies.people.personal_orders import directive_for
from policies.plan.directives import destination
from policies.plan.free_text import operator_text
from policies.replies import text_replies
from policies.replies.attribution import attribute, is_on_scene, likeliest, only_stands_by
from policies.replies.senders import Sender, senders_on
from policies.replies.unclear_replies import ask_about_overheard_no
from policies.state.incident import Incident
from policies.state.log import Details
from policies.units import unit_radios, unit_reports
from rosters.phones import sender_number

LONGEST_TEXT = 1600  # the most that a carrier will pass on
MAX_REFS = 3


async def receive_text(
    work: UnitOfWork,
    provider: str,
    incoming: Incoming,
    region: str | None = None,
    channel: Channel = PHONE_TEXT,
    keywords: Keywords = CUSTOMARY_KEYWORDS,
    overheard: bool = False,
) -> None:
    input_id = f"{provider} {incoming.id}"
    if await work.has_seen(input_id):
        return
    address = operator_text(incoming.sender[:40])
    address = address if channel in OTHER_THAN_PHONES else sender_number(address, region)
    handset, given_at = handset_of(channel, address), by_our_clock(work, incoming.sent_at)
    text = operator_text(incoming.text[:LONGEST_TEXT], limit=3 * LONGEST_TEXT)
    keywords = keywords if channel in OPT_OUT_CHANNELS else NO_KEYWORDS
    if keyword := carrier_keyword(text, keywords):
        await work.set_opted_out(
            address, keyword == "opt_out" and not await _opted_in_after(work, address, given_at, keywords)
        )

    work.bring_up_to_date()
    named = await _incidents_named(work, text, handset)
    known = senders_on(work.state.incidents.values(), handset, text, given_at, channel)
    reading = await _read(work, known, text, named, given_at, keywords)
    reply = Reply(text, given_at, reading.from_someone(is_on_scene(known, named)))
    if reply.reading.meaning == "need_help":
        about = await take_call_for_help(work, channel, handset, known, text)
    elif overheard:
        quoted = [one for one in known if one.incident in named and reply.reading.meaning == "declined"]
        if not (about := take_overheard_no(work, quoted, reply)):
            return
    else:
        about = await take_reply(work, handset, known, named, reply)
    work.keep(input_id, channel, address, text, next(iter(named or about), None))


async def _opted_in_after(work: UnitOfWork, phone: str, given_at: float, keywords: Keywords) -> bool:
    """Whether a START followed this STOP, which must not undo it. If this errs, the provider's refusal mends it."""
    started = any(carrier_keyword(text, keywords) == "opt_in" for text in await texts_since(work.tx, phone, given_at))
    return started and phone not in work.state.opted_out


async def _incidents_named(work: UnitOfWork, text: str, handset: str) -> list[Incident]:
    """Returns the incidents whose refs are in the text, but no finished one that never wrote to this handset."""
    named: list[Incident] = []
    for ref in refs_in(text)[:MAX_REFS]:
        if named and named[-1].overview.ref == ref + named[-1].overview.ref[-1]:
            continue  # J971 may be J97 and a 1, unless it is a ref itself
        try:
            incident = await work.incident(ref)
        except NotFound:
            continue
        if incident.active or incident.muster.on_handset(handset):
            named.append(incident)
    return named


async def _read(
    work: UnitOfWork, known: list[Sender], text: str, named: list[Incident], given_at: float, keywords: Keywords
) -> Reading:
    if sender := likeliest(known, named):
        return read_from(sender, known, text, named, given_at, keywords)
    read = await stranger_reader(work, [incident.overview.ref for incident in named], given_at, keywords)
    return read(text)


def read_from(
    sender: Sender, known: list[Sender], text: str, named: list[Incident], given_at: float, keywords: Keywords
) -> Reading:
    """Reads a text with the words of this sender and their incident's plan."""
    refs = [incident.overview.ref for incident in named]
    incident, plan = sender.incident, sender.incident.plan
    person, situation = sender.responder.person, incident.overview.situation
    go_to = destination(plan, situation, directive_for(incident, sender.responder))
    return read_reply(
        text,
        sent_at=datetime.fromtimestamp(given_at, ZoneInfo(plan.timezone)),
        refs=refs,
        extra=plan.vocabulary,
        own=[words for words in (person.name, person.call_sign, person.organisation) if words],
        places=places_of(plan, situation.location, (*situation.places, (go_to, go_to))),
        language=person.language or plan.language,
        keywords=keywords,
        to_stand_by=only_stands_by(known, named),
    )


async def stranger_reader(
    work: UnitOfWork, refs: list[str], given_at: float, keywords: Keywords
) -> Callable[[str], Reading]:
    """It reads with every plan's vocabulary, since any plan may have its own words for a call for help."""
    sent_at, plans = datetime.fromtimestamp(given_at, ZoneInfo("UTC")), await work.state.plans.latest(work.tx)

    def read(text: str) -> Reading:
        readings = [
            read_reply(text, sent_at=sent_at, refs=refs, extra=stored.plan.vocabulary, keywords=keywords)
            for stored in plans
        ]
        return max(readings, key=lambda reading: reading.meaning == "need_help", default=Reading("unclear"))

    return read


async def take_call_for_help(
    work: UnitOfWork, channel: Channel, handset: str, known: list[Sender], text: str
) -> list[Incident]:
    people = [*(sender.responder.person for sender in reversed(known)), *work.state.roster.on_handset(handset)]
    if not people:
        who = await holder_of(work, handset)
        return _help_unit(work, handset, text) or await help_stranger(work, who, text, is_unit=who != handset)
    involved = [(sender.incident, sender.responder) for sender in known]
    person = work.state.roster.people.get(people[0].id, people[0])
    words = await with_holders(work, handset, "" if text.strip() == "9" else text)
    return await help_person(work, person, involved, CHANNELS[channel].name, words)


def _help_unit(work: UnitOfWork, handset: str, text: str) -> list[Incident]:
    """Raises the alarm for the unit that has this radio, in the live incident that it likeliest works for."""
    units = unit_radios.with_radio((one for one in work.state.active() if one.live), handset)
    meant = unit_radios.may_be_meant(units, "on_scene")[-1:]
    for incident, unit in meant:
        unit_reports.call_for_help(work.edit(incident), work.moment_of(unit.name), unit, text)
    return [incident for incident, _ in meant]


def take_overheard_no(work: UnitOfWork, known: list[Sender], reply: Reply) -> list[Incident]:
    """Returns the incidents that expect a holder of the radio, and now ask them."""
    about = []
    for sender in known:
        incident = sender.incident
        if incident.active and any(one.roles and one.attends for one in incident.muster.on_handset(sender.handset)):
            work.edit(incident).log(work.moment, "reply", reply.text, sender.responder.person)
            ask_about_overheard_no(sender, work.moment_of(sender.responder.person), reply)
            about.append(incident)
    return about


async def take_reply(
    work: UnitOfWork, handset: str, known: list[Sender], named: list[Incident], reply: Reply
) -> list[Incident]:
    """Applies the reply, and returns the incidents in which it was logged as a responder's."""
    found = attribute(known, named, reply, work.now)
    senders = [*found.certain, *found.possible]
    for sender in senders:
        work.edit(sender.incident).log(work.moment, "reply", reply.text, sender.responder.person)
    if senders:
        text_replies.apply_reply(found, work.moment_of(senders[0].responder.person), reply)
    if not any(sender.incident.active for sender in senders):
        await _note_stranger(work, handset, named, reply, is_expected=bool(senders))
    return [sender.incident for sender in senders]


async def _note_stranger(
    work: UnitOfWork, handset: str, named: list[Incident], reply: Reply, is_expected: bool
) -> None:
    """Logs a text from a handset that no active incident has called. Thanks and opt-outs raise no alarm."""
    reading = reply.reading
    if is_expected and (named or reading.is_small_talk):
        return
    who = await holder_of(work, handset)
    holders = work.state.roster.on_handset(handset)
    is_unit, details = who != handset and not holders, Details(by=holders[0].id) if len(holders) == 1 else None
    active = [work.edit(incident) for incident in named or work.state.active()]
    for incident in active:
        incident.log(work.moment, "reply", reply.text, who if is_unit else f"{who}, not called", details)
    if reading.meaning not in ("opt_out", "opt_in"):
        alarmed = [incident for incident in active if incident.live or (named and not incident.overview.test)]
        strangers.note_text(alarmed, work.moment, who, reply.text, is_unit)
