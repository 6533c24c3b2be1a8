"""Which of a channel's providers sends a message."""

import math
from collections.abc import Sequence

from config.channels import OPT_OUT_CHANNELS, Channel
from policies.state.incident import Moment
from policies.state.message import Message
from policies.state.outage import lane_of

WAITS_FOR_A_LINE = 60.0  # seconds, after which another provider makes the call


def fit_providers(moment: Moment, channel: Channel) -> list[str]:
    """Returns those that have no outage, in order of preference."""
    return [one for one in moment.senders.get(channel, ()) if lane_of(one, channel) not in moment.outages]


def open_providers(moment: Moment, message: Message) -> Sequence[str]:
    """Returns the providers of its channel, less those that block its address."""
    providers = moment.senders.get(message.channel, ())
    if message.channel in OPT_OUT_CHANNELS and message.address in moment.opt_outs:
        return [one for one in providers if one in moment.ignoring_opt_outs]
    return providers


def _fit_for(moment: Moment, message: Message) -> list[str]:
    return [one for one in open_providers(moment, message) if lane_of(one, message.channel) not in moment.outages]


def is_shut_out(moment: Moment, message: Message) -> bool:
    """Whether every provider that is fit blocks its address."""
    return bool(moment.outages and not _fit_for(moment, message) and fit_providers(moment, message.channel))


def first_choice(moment: Moment, channel: Channel) -> str:
    """Returns the first that is fit. If none is, one that passes its probes is the best hope."""

    def trouble(provider: str) -> tuple[bool, bool]:
        outage = moment.outages.get(lane_of(provider, channel))
        return outage is not None, bool(outage and outage.unreachable_until)

    return min(moment.senders[channel], key=trouble)


def has_another_provider(moment: Moment, message: Message) -> bool:
    """Whether one that is fit has not failed this message yet."""
    fit = _fit_for(moment, message)
    return message.kind != "hang_up" and any(one not in message.failed_by for one in fit)


def has_lost_its_provider(moment: Moment, message: Message) -> bool:
    """Whether it is a hang-up for a provider that has been taken out. No other knows the call."""
    if message.kind != "hang_up" or message.provider is None or message.channel not in moment.senders:
        return False
    return message.provider not in moment.senders[message.channel]


def spare_provider(moment: Moment, message: Message, instead_of: str) -> str | None:
    """Returns another that is fit, and has not failed this message."""
    return next((one for one in _fit_for(moment, message) if one not in (instead_of, *message.failed_by)), None)


def overflows_at(moment: Moment, message: Message, busy: str) -> float:
    """When a call stops waiting for a line. A conference never does, since each provider has a room of its own."""
    if message.kind in ("hang_up", "conference") or not spare_provider(moment, message, busy):
        return math.inf
    return moment.now if message.kind == "help" else max(message.created_at, message.due_at) + WAITS_FOR_A_LINE


def due_for_trial(moment: Moment, message: Message) -> str | None:
    """Returns a bypassed provider that may be tried with this message."""
    if moment.outages and not (message.tries or message.provider) and message.kind not in ("help", "hang_up"):
        for one in open_providers(moment, message) if _fit_for(moment, message) else ():
            outage = moment.outages.get(lane_of(one, message.channel))
            if outage and not outage.unreachable_until and outage.trial_at <= moment.now:
                return one
    return None


def provider_for(moment: Moment, message: Message) -> str:
    providers, last = open_providers(moment, message), message.provider
    if message.kind == "hang_up" and last in providers:
        return str(last)
    fit = _fit_for(moment, message)
    if not fit:  # any may be the first to come back, so retries go round
        if last is None or last not in providers:
            best = first_choice(moment, message.channel)
            return best if best in providers else providers[0]
        return providers[(providers.index(last) + 1) % len(providers)]
    # It stays where it is unless there is a reason to move: only that provider can look an earlier try up.
    return min(fit, key=lambda one: (one in message.failed_by, one != last))
