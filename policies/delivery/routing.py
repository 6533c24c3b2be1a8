"""Which of a channel's providers sends a message."""

from config.channels import Channel
from policies.state.incident import Moment
from policies.state.message import Message
from policies.state.outage import lane_of


def fit_providers(moment: Moment, channel: Channel) -> list[str]:
    """Returns those that have no outage, in order of preference."""
    return [one for one in moment.senders.get(channel, ()) if lane_of(one, channel) not in moment.outages]


def first_choice(moment: Moment, channel: Channel) -> str:
    """Returns the first that is fit. If none is, one that passes its probes is the best hope."""

    def trouble(provider: str) -> tuple[bool, bool]:
        outage = moment.outages.get(lane_of(provider, channel))
        return outage is not None, bool(outage and outage.unreachable_until)

    return min(moment.senders[channel], key=trouble)


def has_another_provider(moment: Moment, message: Message) -> bool:
    """Whether one that is fit has not failed this message yet."""
    fit = fit_providers(moment, message.channel)
    return message.kind != "hang_up" and any(one not in message.failed_by for one in fit)


def due_for_trial(moment: Moment, message: Message) -> str | None:
    """Returns a bypassed provider that may be tried with this message."""
    if moment.outages and not message.tries and message.kind not in ("help", "hang_up"):
        for one in moment.senders[message.channel] if fit_providers(moment, message.channel) else ():
            outage = moment.outages.get(lane_of(one, message.channel))
            if outage and not outage.unreachable_until and outage.trial_at <= moment.now:
                return one
    return None


def provider_for(moment: Moment, message: Message) -> str:
    providers, last = moment.senders[message.channel], message.provider
    if message.kind == "hang_up" and last in providers:
        return str(last)
    fit = fit_providers(moment, message.channel)
    if not fit:  # any may be the first to come back, so retries go round
        if last is None or last not in providers:
            return first_choice(moment, message.channel)
        return providers[(providers.index(last) + 1) % len(providers)]
    # It stays where it is unless there is a reason to move: only that provider can look an earlier try up.
    return min(fit, key=lambda one: (one in message.failed_by, one != last))
