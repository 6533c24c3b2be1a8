"""The `[sandbox]` section of the settings."""

from adapters.adapter import ProviderSection, Speed
from config.channels import PHONE_CALL, PHONE_TEXT, Channel
from config.sections import Rate

CONCURRENCY = 20
NUMBER = "+46701740699"  # of a range that Sweden keeps for fiction


class SandboxSettings(ProviderSection):
    responders: bool = False
    segments_per_second: Rate = 0
    calls_per_second: Rate = 0

    def shown_sender(self, channel: Channel) -> str:
        return NUMBER

    def speed(self, channel: Channel) -> Speed:
        rates = {PHONE_TEXT: self.segments_per_second, PHONE_CALL: self.calls_per_second}
        return Speed(rates.get(channel, 0), CONCURRENCY)

    def warnings(self, public_url: str) -> list[str]:
        return ["The sandbox is on: no SMS, call or mail reaches a real person"]
