"""Commands for what happens on a phone call: a key press, and a responder ringing back."""

import re
from typing import cast

from msgspec import Struct, structs

from channels.media.voice import Heard, word_call, word_key_response
from channels.wording.notice_kinds import KINDS, Request, request_of
from config.channels import PHONE_CALL
from config.languages import Language
from config.sentences import Words, sentence
from dispatcher.access.links import link_holder, link_token
from dispatcher.commands.calls_for_help import help_person
from dispatcher.commands.handset_holders import with_holders
from dispatcher.engine.attempt_ids import attempt_named
from dispatcher.engine.unit_of_work import UnitOfWork
from policies.attention import alarms
from policies.delivery.notices import notice_for
from policies.exchange.notice import NoticeKind
from policies.operations import comms_test
from policies.people import answers
from policies.people.shared_phones import counted_twice_with
from policies.plan.directives import is_stronger
from policies.replies import ringing_back
from policies.replies.senders import Sender, sender_in
from policies.rhythm import bell, status_calls
from policies.state.incident import Moment
from policies.state.message import BRIEFINGS, Message
from rosters.mentions import named
from rosters.phones import sender_number

_STATUS_KEYS: dict[str, Heard] = {"5": "all_well", "9": "need_help"}
_KEYS: dict[Request, dict[str, Heard]] = {
    "answer": {"1": "coming", "2": "declined", "3": "limited", **_STATUS_KEYS},  # a status may come by ringing back
    "status": _STATUS_KEYS,
    "acknowledge": {"7": "acknowledged"},
    "join": {"1": "joining"},
}
# A call from a responder has no attempt id, so one is made up. It holds the index of their phone, what was played,
# how many messages the incident had by then, and their link token.
_RANG_BACK = re.compile(r"caller-(?:([0-9]{1,3})-(help|report|status_call|callout)(?:_([0-9]{1,12}))?-)?(.+)")


class Speech(Struct, frozen=True):
    text: str
    language: Language
    keys_for: str | None = None  # listen for a key press, and report it for this attempt
    conference: str | None = None  # then join the caller to this room


async def press_key(work: UnitOfWork, attempt: str, press_id: str, digits: str, transfers: bool = False) -> Speech:
    """Applies a key press, and returns what to say next. A provider's repeated report has the same `press_id`."""
    work.bring_up_to_date()
    on_the_line = await _on_the_line(work, attempt)
    if on_the_line is None:
        return Speech(word_key_response("en", False, "no_callout"), "en")
    caller, message = on_the_line
    incident, responder = caller.incident, caller.responder
    language, drill = responder.person.language or incident.plan.language, incident.overview.drill
    request = KINDS[cast(NoticeKind, message.kind)].request
    request = "answer" if request in (None, "correct") else request
    heard = "confirmed" if incident.overview.test else _KEYS.get(request, {}).get(digits)
    is_over = not incident.active or (request == "answer" and not responder.roles)
    if is_over and request != "acknowledge" and heard != "need_help":  # both still count after a stand-down
        return Speech(word_key_response(language, drill, "over"), language)
    withdraws = heard in ("declined", "limited") and responder.said_yes  # which holds whatever the call was about
    is_answer = request == "answer" and heard not in ("confirmed", "all_well", "need_help")
    if is_answer and not withdraws and _is_outdated(caller, message):
        return _play(work, caller, "callout")
    if heard is None:
        again = word_key_response(language, drill, "not_understood", request=request, order=responder.order)
        return Speech(again, language, attempt)
    if not await work.has_seen(press_id):
        work.keep(press_id, PHONE_CALL, "", digits, work.edit(incident))
        if heard == "need_help":
            who = await with_holders(work, caller.handset)
            await help_person(work, responder.person, [(incident, responder)], sentence("keypad"), who, caller.handset)
        elif not (transfers and heard == "joining"):
            _apply(caller, work.moment_of(responder.person), message, heard)
    if heard == "coming" and counted_twice_with(incident, responder):
        heard = "unsigned"
    room = f"tocsin-{incident.overview.id}-{message.subjects[0]}" if heard == "joining" else None
    return Speech(word_key_response(language, drill, heard, order=responder.order), language, conference=room)


async def note_transfer(work: UnitOfWork, attempt: str, trouble: Words | None) -> Speech | None:
    """Records whether someone who asked to join a conference got there. Returns what to tell them if not."""
    if (on_the_line := await _on_the_line(work, attempt)) is None:
        return None
    caller, message = on_the_line
    incident, person = work.edit(caller.incident), caller.responder.person
    if trouble is None:
        _apply(caller, work.moment_of(person), message, "joining")
        return None
    title = incident.sittings.all[int(message.subjects[0])].title
    text = sentence("{name} could not join {title}: {reason}", name=named(person), title=title, reason=trouble)
    incident.log(work.moment, "meeting", text)
    language = person.language or incident.plan.language
    return Speech(word_key_response(language, incident.overview.drill, "not_joined"), language)


def _is_outdated(caller: Sender, message: Message) -> bool:
    """Whether what is asked of them has changed since this call was worded."""
    responder = caller.responder
    is_replaced = message.number < responder.since_message and responder.number in message.people
    return is_replaced or responder.order == "inform" or is_stronger(responder.order, message.order)


def _apply(caller: Sender, moment: Moment, message: Message, heard: Heard) -> None:
    incident, responder = caller.incident, caller.responder
    subjects = [int(subject) for subject in message.subjects if subject.isdecimal()]
    match heard:
        case "coming" | "declined" | "limited":
            answers.answer(incident, moment, responder, heard, by=sentence("keypad"), phone=caller.handset)
        case "all_well":
            status_calls.take_status(incident, moment, responder, heard, by=sentence("keypad"))
        case "acknowledged":
            for number in subjects:
                alarms.acknowledge(incident, moment, number)
        case "joining":
            bell.join_conference(incident, moment, incident.sittings.all[subjects[0]], responder)
        case "confirmed":
            comms_test.confirm(incident, moment, responder, PHONE_CALL, moment.now)


async def _on_the_line(work: UnitOfWork, attempt: str) -> tuple[Sender, Message] | None:
    if rang_back := _RANG_BACK.fullmatch(attempt):
        incident, responder = await link_holder(work, rang_back[4])
        phone = next(iter(responder.phones[int(rang_back[1] or 0) :]), "")
        concern = cast(ringing_back.Concern, rang_back[2] or "callout")
        message = ringing_back.as_call(Sender(incident, responder, phone), concern, work.now)
        message.number = int(rang_back[3] or len(incident.outbox))
    elif (named := await attempt_named(work, attempt)) and named[1].people:
        incident, message, _ = named
    else:
        return None
    people = [incident.muster[number] for number in message.people]
    called = Sender(incident, next((one for one in people if one.roles), people[0]), message.address)
    # On a shared phone, a key press counts for the same person as an SMS reply would.
    if message.kind in (*BRIEFINGS, "overdue"):
        speaker = sender_in(incident, message.address)  # nobody, if the number has been corrected since
        return (speaker, message) if speaker else None
    return called, message


async def ring_back(work: UnitOfWork, caller: str, region: str | None = None) -> Speech:
    """Someone rang our number: play them what concerns them most, and take their answer."""
    work.bring_up_to_date()
    phone = sender_number(caller, region)
    if not (found := ringing_back.most_urgent(work.state.incidents.values(), phone)):
        return _nothing_for(work, phone)
    sender, concern = found
    name = sender.name
    sender.incident.log(work.moment, "call_back", sentence("{name} rang back", name=name), sender.responder.person)
    return _play(work, sender, concern)


def _play(work: UnitOfWork, sender: Sender, concern: ringing_back.Concern) -> Speech:
    incident, responder = sender.incident, sender.responder
    notice = notice_for(incident, work.moment, ringing_back.as_call(sender, concern, work.now))
    notice = structs.replace(notice, wants_answer=concern == "callout" and responder.order != "inform")
    phones = responder.phones
    said = f"{phones.index(sender.handset) if sender.handset in phones else 0}-{concern}_{len(incident.outbox)}"
    keys_for = f"caller-{said}-{link_token(incident, responder)}" if request_of(notice) else None
    return Speech(word_call(incident.plan, notice), notice.language, keys_for)


def _nothing_for(work: UnitOfWork, phone: str) -> Speech:
    for incident in reversed(work.state.incidents.values()):
        if (sender := sender_in(incident, phone)) and sender.responder.asked_at is not None:
            language = sender.responder.person.language or incident.plan.language
            return Speech(word_key_response(language, incident.overview.drill, "over"), language)
    language = next((person.language for person in work.state.roster.on_handset(phone) if person.language), "en")
    return Speech(word_key_response(language, False, "no_callout"), language)
