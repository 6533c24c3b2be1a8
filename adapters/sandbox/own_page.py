"""What a simulated person does on their own page, by the rules that the real page applies."""

from collections.abc import Callable
from typing import get_args

from adapters.sandbox.characters import is_forgotten
from config.channels import Channel
from config.sentences import sentence
from dispatcher.engine.unit_of_work import UnitOfWork
from policies.exchange.notice import Answer
from policies.operations import comms_test
from policies.people import answers
from policies.roles import relays
from policies.state.incident import Incident, Moment
from policies.state.responder import Responder

Act = Callable[[Incident, Moment, Responder], None]

ANSWERS: dict[str, Answer] = {given: given for given in get_args(Answer)} | {"agreed": "coming"}


async def visit(incident_id: str, number: int, act: Act, work: UnitOfWork) -> None:
    incident = work.edit(await work.incident(incident_id))
    responder = incident.muster[number]
    act(incident, work.moment_of(responder.person.name), responder)


def answer(given: str, minutes: int, incident: Incident, moment: Moment, responder: Responder) -> None:
    eta = minutes if given == "coming" else None
    answers.answer(incident, moment, responder, ANSWERS[given], by=sentence("their page"), eta_minutes=eta)


def confirm_relays(incident: Incident, moment: Moment, responder: Responder) -> None:
    for call in relays.relays_of(incident, responder.roles):
        if not is_forgotten(call.role):
            relays.confirm_relay(incident, moment, call.role, responder)


def confirm_test(channel: Channel, incident: Incident, moment: Moment, responder: Responder) -> None:
    comms_test.confirm(incident, moment, responder, channel, moment.now)
