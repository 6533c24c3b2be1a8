"""While a provider has every line busy: its lane still hands other providers what they should send."""

import math

from channels.provider import Paced
from dispatcher.delivery.failover import Route
from dispatcher.engine.live_state import LiveState
from dispatcher.engine.unit_of_work import UnitOfWork
from policies.delivery import routing
from policies.state.incident import Moment
from policies.state.message import Message
from policies.state.outbox import Outbox


def next_pass_at(state: LiveState, busy: Paced, now: float, route: Route) -> float:
    """When `pass_on` next has something to do."""
    moment, queues, due = state.moment(now, ()), route.queues, math.inf
    for outbox in (one.outbox for one in state.incidents.values() if not route.is_alone):
        if None in queues:
            due = min(due, outbox.next_due(busy.channel, now))
        if first := outbox.next_up(busy.channel, now, busy.name):
            is_ours = routing.provider_for(moment, first) == busy.name
            due = min(due, routing.overflows_at(moment, first, busy.name) if is_ours else now)
    return due


def pass_on(work: UnitOfWork, busy: Paced, route: Route) -> None:
    """What has to wait for a line goes to the provider's own queue, so that it holds nothing else up."""
    moment = work.moment
    for outbox in (one.outbox for one in work.state.incidents.values() if not route.is_alone):
        for queue in route.queues:
            while message := outbox.next_up(busy.channel, work.now, queue):
                is_ours = routing.provider_for(moment, message) == busy.name
                if is_ours and routing.overflows_at(moment, message, busy.name) <= work.now:
                    _overflow(outbox, moment, message, busy)
                if (chosen := routing.provider_for(moment, message)) == queue:
                    break
                if queue and message.provider is None:  # or it would be sent back here as a trial
                    message.move_to(chosen)
                    outbox.save(message)
                outbox.pass_to(message, chosen)
    route.wake_others()


def is_help_waiting(state: LiveState, busy: Paced, now: float, route: Route) -> bool:
    outboxes = (one.outbox for one in state.incidents.values() if not one.overview.drill)
    firsts = (outbox.next_up(busy.channel, now, queue) for outbox in outboxes for queue in route.queues)
    return any(first and first.kind == "help" for first in firsts)


def _overflow(outbox: Outbox, moment: Moment, message: Message, busy: Paced) -> None:
    """Other calls to the same phone go with it, since it may have to wait for them."""
    for one in (outbox[number] for number in outbox.pending_on(message.line)):
        if one.state == "queued" and routing.overflows_at(moment, one, busy.name) < math.inf:
            one.move_to(routing.spare_provider(moment, one, busy.name))
            outbox.save(one)
