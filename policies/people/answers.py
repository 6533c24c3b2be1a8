"""Recording a person's answer: coming, limited (only if needed), declined or arrived."""

from config.refusals import Conflict, Invalid, NotFound
from config.sentences import Sentence, Words, sentence
from policies.attention import alarms
from policies.exchange.notice import Answer
from policies.outgoing.queueing import briefings_to
from policies.people import doubts
from policies.people.callouts import join_role
from policies.people.personal_orders import void_answer
from policies.people.punctuality import is_in_time, time_from_first_asking
from policies.plan.directives import is_stronger
from policies.state.incident import Incident, Moment
from policies.state.log import with_source
from policies.state.responder import Responder
from rosters.mentions import named

MAX_ETA_MINUTES = 7 * 24 * 60
CLOCK_SLACK = 2  # providers give whole seconds, and their clock is not ours


def answer(
    incident: Incident,
    moment: Moment,
    responder: Responder,
    given: Answer,
    *,
    by: Words,
    eta_minutes: int | None = None,
    given_at: float | None = None,
    phone: str | None = None,
    confirms: bool = True,
    signed: bool = False,
) -> bool:
    """Records an answer.

    Returns False if a later answer stands, or if this one is to an earlier call-out. `by` names the way that it came,
    for the log. Without `confirms`, as for a mere "ok", it settles no doubt and takes the person from no other
    incident. `signed` says that the words from a shared handset named this person.
    """
    incident.require_active()
    name = named(responder.person)
    if not responder.roles:
        raise Conflict(sentence("{name} has been released from incident {ref}", name=name, ref=incident.overview.ref))
    if responder.order == "inform":
        raise _only_informed(incident, name)
    _check_eta(eta_minutes)
    given_at = moment.now if given_at is None else min(given_at, moment.now)
    eta_minutes = eta_minutes if given in ("coming", "limited") else None
    if given == "arrived" and given_at < max(incident.overview.moved_at or 0, responder.moved_at or 0):
        given = "coming"  # they were at the old place
    elif responder.doubt and (responder.answer, given, eta_minutes) == ("arrived", "coming", None):
        given = "arrived"  # they confirm what they had said
    words = _in_words(responder, given)
    if eta_minutes is not None:
        words = sentence("{answer}, in {minutes} min", answer=words, minutes=eta_minutes)
    words = with_source(words, by)
    # A shared phone is one voice, whomever its later answer was for.
    same_voice = [
        one for one in incident.muster.on_handset(phone or "") if one.answered_by_phone and phone in one.voices
    ]
    if any(given_at < (one.answered_at or 0) for one in (responder, *same_voice)):
        text = sentence("Not applied, since a later answer stands: {answer}", answer=words)
        incident.log(moment, "answer", text, moment.actor)
        if given in ("declined", "limited") and responder.attends and not responder.answer_is_dated:
            _doubt_which_came_last(incident, moment, responder, words, phone)
        return False
    if responder.since_message and given_at + CLOCK_SLACK < (responder.asked_at or 0):
        text = sentence("Not applied, since it answers an earlier call-out: {answer}", answer=words)
        incident.log(moment, "answer", text, moment.actor)
        return False

    void_weaker_yes(incident, moment, responder, phone)
    responder.summoned = responder.summoned and given == "limited" and _has_been_asked_anew(incident, responder)
    time_from_first_asking(incident, responder, given_at)
    _note_eta(responder, given, eta_minutes, given_at)
    is_certain = signed or (responder.attends and not responder.unsigned_on)
    responder.unsigned_on = phone if len(incident.muster.on_handset(phone or "")) > 1 and not is_certain else None
    responder.answer, responder.answered_at, responder.answer_serial = given, given_at, moment.serial
    responder.first_answered_at = responder.first_answered_at or given_at
    responder.answer_is_dated = given_at != moment.now
    responder.answered_by_phone = phone is not None
    if phone:  # the latest comes last, and is where a question goes
        responder.voices = (*(one for one in responder.voices if one != phone), phone)
    responder.unreachable = None
    if confirms:  # a mere "ok" takes them from no other incident
        responder.left_for = responder.committed_to = None
    responder.cut_off = responder.asked_anew = responder.owed_call = responder.overdue = responder.lapsed = False
    if given == "arrived":
        responder.checked_in_at, responder.checked_out_at = responder.checked_in_at or given_at, None
    elif responder.checked_in_at and given == "declined":
        responder.checked_out_at = responder.checked_out_at or given_at
    incident.muster.save(responder)
    if given == "coming" and not any(is_in_time(incident, responder, role) for role in responder.roles):
        words = sentence("{answer}; too late to count", answer=words)
    incident.log(moment, "answer", words, moment.actor)
    alarms.clear(incident, moment, "opted_out", str(responder.number))
    if confirms and not (responder.doubt and given_at < responder.doubt.last_given_at):
        doubts.settle(incident, moment, responder, given)
        alarms.clear(incident, moment, "unclear_reply", str(responder.number))
    return True


def void_weaker_yes(incident: Incident, moment: Moment, responder: Responder, phone: str | None) -> None:
    """Voids the yes that a shared phone gave for another holder, now that it answers a stronger order."""
    for other in incident.muster.on_handset(phone or ""):
        is_its_yes = other.said_yes and other.answered_by_phone and phone in other.voices
        if is_its_yes and is_stronger(responder.order, other.order):
            void_answer(incident, moment, other)


def _in_words(responder: Responder, given: Answer) -> Sentence:
    name, stands_by = named(responder.person), responder.order == "stand-by"
    match given:
        case "coming" if stands_by:
            return sentence("{name} stands by", name=name)
        case "coming" if responder.relief:
            return sentence("{name} will come as a relief", name=name)
        case "coming":
            return sentence("{name} is coming", name=name)
        case "limited":
            return sentence("{name} will come only if needed", name=name)
        case "arrived":
            return sentence("{name} has arrived", name=name)
        case "declined" if responder.answer == "arrived":
            return sentence("{name} has checked out", name=name)
        case "declined" if stands_by:
            return sentence("{name} cannot stand by", name=name)
        case "declined":
            return sentence("{name} cannot come", name=name)


def _only_informed(incident: Incident, name: Words) -> Conflict:
    ref = incident.overview.ref
    return Conflict(sentence("{name} is only informed of incident {ref}, and is asked nothing", name=name, ref=ref))


def _has_been_asked_anew(incident: Incident, responder: Responder) -> bool:
    """Whether the message that they are needed has left. Until then, a further "only if needed" does not answer it."""
    if responder.owed_call or not responder.asked_anew:
        return not responder.owed_call
    return any(
        one.number >= responder.tries_from or (one.handed_over_at or 0) > (responder.answered_at or 0)
        for one in briefings_to(incident, responder)
        if one.may_have_arrived
    )


def _doubt_which_came_last(
    incident: Incident, moment: Moment, responder: Responder, words: Sentence, phone: str | None
) -> None:
    """Asks a person to confirm, when their no arrived after their yes but is dated before it.

    The no is dated by the provider's clock and the yes by ours, so the no may really be the later.
    """
    text, role = sentence("{answer}, dated before their yes but received after it", answer=words), responder.post
    alarms.raise_alarm(
        incident, moment, "unclear_reply", str(responder.number), text, role=role, responder=responder, quiet=True
    )
    if doubts.open_doubt(incident, moment, responder, str(words), 0.0, incident.plan.confirm_within):
        doubts.ask(incident, moment, responder, phone)


def _note_eta(responder: Responder, given: Answer, eta_minutes: int | None, given_at: float) -> None:
    """Stores the ETA. A yes with no time keeps the last one, unless that has passed and they were not on their way."""
    is_still_due = (responder.expected_at or 0) > given_at or (responder.attends and given == "coming")
    if eta_minutes is None and given in ("coming", "limited") and is_still_due:
        responder.eta_given_at = responder.eta_given_at or responder.answered_at
    else:
        responder.eta_minutes, responder.eta_given_at, responder.chased_at = eta_minutes, None, None


def answer_for(
    incident: Incident, moment: Moment, person_id: str, given: Answer, eta_minutes: int | None = None
) -> None:
    """Records an answer that a coordinator took by phone or radio, even from a reserve who has not been asked."""
    incident.require_active()
    _check_eta(eta_minutes)
    responder = incident.muster.find(person_id)
    if responder is None or responder.asked_at is None or (responder.roles and responder.order == "inform"):
        responder = volunteer(incident, moment, person_id)
    was_asked = responder.doubt is not None
    answer(incident, moment, responder, given, by=sentence("entered for them"), eta_minutes=eta_minutes)
    if was_asked:  # the question on their phone says what no longer stands
        doubts.read_back(incident, moment, responder)


def check_out(incident: Incident, moment: Moment, person_id: str) -> None:
    responder = incident.responder(person_id)
    if responder.checked_in_at is None or responder.checked_out_at is not None:
        raise Conflict(sentence("{name} is not checked in", name=named(responder.person)))
    if incident.active and responder.roles and responder.order != "inform":
        answer(incident, moment, responder, "declined", by=sentence("entered for them"))
    else:
        responder.checked_out_at = moment.now
        incident.muster.save(responder)
        incident.log(moment, "answer", sentence("{name} has checked out", name=named(responder.person)), moment.actor)


def volunteer(incident: Incident, moment: Moment, person_id: str) -> Responder:
    """Gives someone who offers before being asked each called role that they hold on the roster."""
    person = moment.roster.people.get(person_id)
    if person is None:
        raise NotFound(sentence("Nobody has the id {id}", id=repr(person_id[:80])))
    calls = [
        call for held in person.roles if (call := incident.call(held.role)) and not incident.plan.roles[call.role].via
    ]
    roles = [call.role for call in calls if call.order != "inform"]
    if calls and not roles:
        raise _only_informed(incident, person.name)
    if not roles:
        raise Conflict(
            sentence(
                "{name} holds no role that is called to incident {ref}; add them first",
                name=named(person),
                ref=incident.overview.ref,
            )
        )
    responder = incident.muster.enrol(person)
    for role in roles:
        join_role(incident, moment, responder, role)
    return responder


def _check_eta(eta_minutes: int | None) -> None:
    if eta_minutes is not None and not 0 <= eta_minutes <= MAX_ETA_MINUTES:
        raise Invalid("eta_minutes", sentence("eta_minutes must be from 0 to {most}", most=MAX_ETA_MINUTES))
