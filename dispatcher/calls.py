"""Commands for what happens on a phone call: a key press, and a responder ringing back."""

from typing import cast

from msgspec import Struct, structs

from channels.kinds import KINDS, Request
from channels.voice import Heard, word_call, word_key_response
from config.languages import Language
from dispatcher.links import attempt_named, link_holder, link_token
from dispatcher.work import Work
from policies.notice import NoticeKind
from policies.rules import alarms, answers, bell, comms_test, status_calls
from policies.rules.attribution import candidates, sender_in
from policies.rules.wording import briefing_for
from policies.state.incident import Incident, Moment
from policies.state.message import Message
from policies.state.responder import Responder
from rosters.phones import sender_number

_STATUS_KEYS: dict[str, Heard] = {"5": "all_well", "9": "need_help"}
_KEYS: dict[Request, dict[str, Heard]] = {
    "answer": {"1": "coming", "2": "declined", "3": "limited", **_STATUS_KEYS},  # a status may come by ringing back
    "status": _STATUS_KEYS,
    "acknowledge": {"7": "acknowledged"},
    "join": {"1": "joining"},
}
_RANG_BACK = "caller-"  # such a call has no attempt of ours, so the person's link stands in


class Speech(Struct, frozen=True):
    text: str
    language: Language
    keys_for: str | None = None  # listen for a key press, and report it for this attempt
    conference: str | None = None  # then join the caller to this room


async def press_key(work: Work, attempt: str, press_id: str, digits: str) -> Speech:
    """`press_id` is the same when a provider repeats its report of one press."""
    on_the_line = await _on_the_line(work, attempt)
    if on_the_line is None:
        return Speech(word_key_response("en", False, "no_callout"), "en")
    incident, responder, message = on_the_line
    language, drill = responder.person.language or incident.plan.language, incident.head.drill
    request = (message and KINDS[cast(NoticeKind, message.kind)].request) or "answer"
    heard = "confirmed" if incident.head.test else _KEYS.get(request, {}).get(digits)
    if not incident.active or (request == "answer" and not responder.roles):
        return Speech(word_key_response(language, drill, "over"), language)
    if heard is None:
        return Speech(word_key_response(language, drill, "not_understood", request=request), language, attempt)
    if not await work.has_seen(press_id):
        work.keep(press_id, "voice", "", digits, incident)
        _apply(work.edit(incident), work.moment_of(responder.person.name), responder, message, heard)
    room = f"tocsin-{incident.head.id}-{message.subjects[0]}" if message and heard == "joining" else None
    return Speech(word_key_response(language, drill, heard), language, conference=room)


def _apply(incident: Incident, moment: Moment, responder: Responder, message: Message | None, heard: Heard) -> None:
    subjects = [int(subject) for subject in message.subjects if subject.isdecimal()] if message else []
    match heard:
        case "coming" | "declined" | "limited":
            answers.answer(incident, moment, responder, heard, by="keypad")
        case "all_well" | "need_help":
            status_calls.take_status(incident, moment, responder, heard, by="keypad")
        case "acknowledged":
            for number in subjects:
                alarms.acknowledge(incident, moment, number)
        case "joining":
            bell.join_conference(incident, moment, incident.sittings.all[subjects[0]], responder)
        case "confirmed":
            comms_test.confirm(incident, moment, responder, "voice", moment.now)


async def _on_the_line(work: Work, attempt: str) -> tuple[Incident, Responder, Message | None] | None:
    if attempt.startswith(_RANG_BACK):
        return (*await link_holder(work, attempt.removeprefix(_RANG_BACK)), None)
    named = await attempt_named(work, attempt)
    if named is None or not named[1].people:
        return None
    incident, message, _ = named
    # A call to a shared phone is answered for one person.
    people = [incident.muster[number] for number in message.people]
    return incident, next((one for one in people if one.roles), people[0]), message


async def ring_back(work: Work, caller: str, region: str | None = None) -> Speech:
    """Someone rang our number: play them their call-out, and take their answer."""
    phone = sender_number(caller, region)
    senders = [sender for sender in candidates(work.site.active(), phone, work.now) if sender.responder.roles]
    if not senders:
        return _nothing_for(work, phone)
    sender = max(senders, key=lambda one: (not one.incident.head.drill, one.incident.head.number))
    incident, responder = sender.incident, sender.responder
    incident.log(work.moment, "call_back", f"{responder.person.name} rang back", responder.person.name)
    notice = structs.replace(briefing_for(incident, [responder]), wants_answer=True)
    return Speech(word_call(incident.plan, notice), notice.language, _RANG_BACK + link_token(incident, responder))


def _nothing_for(work: Work, phone: str) -> Speech:
    for incident in reversed(work.site.incidents.values()):
        if (sender := sender_in(incident, phone)) and sender.responder.asked_at is not None:
            language = sender.responder.person.language or incident.plan.language
            return Speech(word_key_response(language, incident.head.drill, "over"), language)
    language = next((person.language for person in work.site.roster.on_phone(phone) if person.language), "en")
    return Speech(word_key_response(language, False, "no_callout"), language)
