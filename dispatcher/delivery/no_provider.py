"""The stand-in for a channel that has no provider."""

from channels.provider import Channel, Outgoing, Provider
from config.channels import CHANNELS
from config.sentences import sentence
from policies.exchange.outcomes import Outcome, Refused


class NoProvider(Provider):
    """Refuses each message, so people move on to their next channel."""

    name = "nothing"
    rate = 0.0
    concurrency = 50

    def __init__(self, channel: Channel) -> None:
        self.channel = channel
        self.refusal = Refused(
            sentence("No {channel} provider is set up", channel=CHANNELS[channel].name), provider_fault=True
        )

    async def send(self, outgoing: Outgoing) -> Outcome:
        return self.refusal
