"""One run, from the activation until every role is filled, informed or has run out."""

import heapq
import math
from collections import Counter
from collections.abc import Callable
from functools import partial
from itertools import count
from typing import cast

from config.channels import CHANNELS, PERSONAL_CHANNELS, Channel
from config.sentences import sentence
from dispatcher.delivery import claims
from dispatcher.delivery.composer import Wordings
from dispatcher.delivery.no_provider import NoProvider
from dispatcher.engine.live_state import LiveState
from dispatcher.engine.unit_of_work import UnitOfWork
from dispatcher.rehearsal.characters import Character
from dispatcher.rehearsal.setup import Pace, Setup
from dispatcher.store.database import Transaction
from policies.delivery import attempts
from policies.exchange.outcomes import Accepted
from policies.operations import activation
from policies.people import answers
from policies.plan.schema import ORDERS, Order, Plan
from policies.review import incident_review
from policies.roles import relays
from policies.state.incident import DAEMON
from policies.state.message import BRIEFINGS, Message
from policies.state.overview import Overview
from policies.state.responder import Responder

REQUEST_TAKES = 0.2  # seconds, for a provider to accept one message
HORIZON = 86400


class Run:
    def __init__(self, setup: Setup, number: int, wordings: Wordings) -> None:
        self._setup, self._number, self._wordings = setup, number, wordings
        state = LiveState()
        state.roster, state.opted_out = setup.roster, set(setup.opted_out)
        # Claiming and the rules never touch the transaction.
        self._work = UnitOfWork(cast(Transaction, None), state, setup.now, [pace.channel for pace in setup.paces])
        given = {pace.channel: pace for pace in setup.paces}
        self._paces = [
            given.get(one, Pace(NoProvider.name, one, 0, NoProvider.concurrency)) for one in PERSONAL_CHANNELS
        ]
        self._in_flight: Counter[Channel] = Counter()
        self._events: list[tuple[float, int, Callable[[], None]]] = []
        self._order = count()
        self._characters: dict[int, Character] = {}
        overview = Overview(
            "0" * 12, 1, "K47", setup.plan.id, 0, setup.drill, setup.situation, setup.now, DAEMON, "", {}
        )
        self.incident = activation.activate(overview, _without_rhythm(setup.plan), self._work.moment)
        state.add(self.incident)

    def play(self) -> None:
        work = self._work
        while work.now < self._setup.now + HORIZON:
            self._act()
            for pace in self._paces:
                self._claim(pace)
            self.incident.unsaved_log.clear()
            busy_until = min((self._events[0][0] if self._events else math.inf), *map(self._next_send_at, self._paces))
            if busy_until == math.inf and all(call.state != "calling" for call in self.incident.calls()):
                return
            timer = self.incident.timers.first()
            work.now = max(work.now, min(busy_until, (timer and timer.due_at) or math.inf))

    def _act(self) -> None:
        incident, moment = self.incident, self._work.moment
        while self._events and self._events[0][0] <= moment.now:
            heapq.heappop(self._events)[2]()
        incident_review.review(incident, moment)
        while (timer := incident.timers.first()) and (timer.due_at or 0) <= moment.now:
            incident_review.fire(incident, moment, timer)
            incident_review.review(incident, moment)

    def _room(self, pace: Pace) -> int:
        return pace.concurrency - self._in_flight[pace.channel]

    def _next_send_at(self, pace: Pace) -> float:
        return claims.next_send_at(self._work.state, pace, self._work.now) if self._room(pace) else math.inf

    def _claim(self, pace: Pace) -> None:
        if self._next_send_at(pace) > self._work.now:
            return
        self._after(REQUEST_TAKES, _nothing)  # for a review, even if every message fails its last check
        for claim in claims.claim(self._work, pace, self._room(pace), self._setup.public_url, self._wordings):
            self._in_flight[pace.channel] += 1
            takes = 0 if pace.name == NoProvider.name else REQUEST_TAKES
            self._after(takes + pace.holds_for, partial(self._in_flight.subtract, [pace.channel]))
            self._after(takes, partial(self._hand_over, self.incident.outbox[claim.number]))

    def _after(self, seconds: float, event: Callable[[], None]) -> None:
        heapq.heappush(self._events, (self._work.now + seconds, next(self._order), event))

    def _hand_over(self, message: Message) -> None:
        outcome = NoProvider(message.channel).refusal if message.provider == NoProvider.name else Accepted()
        is_sent = attempts.settle(self.incident, self._work.moment, message, message.tries, outcome)
        if is_sent and message.people and message.kind in BRIEFINGS:
            holders = [self.incident.muster[number] for number in message.people]
            reader = max(holders, key=lambda one: ORDERS.index(one.order))  # a shared phone's reply counts for one
            delay = self._character(reader).reacts_after(message.channel)
            if delay is not None and self._can_answer(reader):
                self._after(delay, partial(self._read, reader, reader.order))

    def _can_answer(self, responder: Responder) -> bool:
        """Someone who is paged answers by another way, if they have one."""
        return any(
            CHANNELS[pace.channel].answered_by and responder.addresses(pace.channel) for pace in self._setup.paces
        )

    def _character(self, responder: Responder) -> Character:
        if responder.number not in self._characters:
            self._characters[responder.number] = Character(self._setup.assumptions, self._number, responder.person.id)
        return self._characters[responder.number]

    def _read(self, responder: Responder, order: Order) -> None:
        if order != responder.order:  # mutual aid has raised it since, and they have yet to read that
            return
        character, incident = self._character(responder), self.incident
        if order != "inform" and not responder.answer:
            eta = character.eta_minutes if (character.answer, order) == ("coming", "go") else None
            answers.answer(
                incident, self._work.moment, responder, character.answer, by=sentence("rehearsal"), eta_minutes=eta
            )
        for call in relays.relays_of(incident, responder.roles) if responder.said_yes or order == "inform" else ():
            if call.relayed_at is None:
                self._after(character.relays_after(), partial(self._relay, call.role))

    def _relay(self, role: str) -> None:
        relays.confirm_relay(self.incident, self._work.moment, role)


def _without_rhythm(plan: Plan) -> Plan:
    """Returns the plan without meetings, status calls, patches and reliefs, which would keep a run from ending."""
    roles = {key: role.model_copy(update={"shift": None}) for key, role in plan.roles.items()}
    radio = plan.radio.model_copy(update={"patches": {}})
    return plan.model_copy(update={"meetings": {}, "status_calls": {}, "radio": radio, "roles": roles})


def _nothing() -> None:
    pass
