"""The `[push]` section of the settings."""

from pydantic import SecretStr, field_validator

from adapters.adapter import ProviderSection, Speed
from adapters.push.services import NTFY
from adapters.push.site_url import SiteUrl
from config.channels import Channel
from config.hosts import is_local
from config.sections import Concurrency, Rate, Seconds


class PushSettings(ProviderSection):
    url: SecretStr
    per_second: Rate = 10
    concurrency: Concurrency = 4
    timeout_seconds: Seconds = 10

    @field_validator("url")
    @classmethod
    def _has_a_safe_slot(cls, url: SecretStr) -> SecretStr:
        SiteUrl(url.get_secret_value())
        return url

    def speed(self, channel: Channel) -> Speed:
        return Speed(self.per_second, self.concurrency)

    def warnings(self, public_url: str) -> list[str]:
        url, found = SiteUrl(self.url.get_secret_value()), []
        if is_local(public_url):
            found.append("The link in a push will not open on a phone: set public_url to an address that phones reach")
        if url.service is NTFY and url.host.lower() == "ntfy.sh":
            found.append(
                "On ntfy.sh, whoever knows a topic that is not reserved can read its call-outs and answer them"
            )
        if url.scheme in ("ntfy", "gotify") and not is_local(f"//{url.host}"):
            found.append(f"Pushes and their links travel unencrypted: begin push.url with {url.scheme}s://")
        return found
