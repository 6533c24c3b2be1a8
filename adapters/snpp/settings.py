"""The `[snpp]` section of the settings."""

import re
from typing import Self

from pydantic import Field, model_validator

from adapters.adapter import ProviderSection, Speed
from config.channels import Channel
from config.sections import Concurrency, Host, Login, Port, Rate, Seconds

ONE_WORD = re.compile(r"[!-~]+")  # what a command can take as an argument


class SnppSettings(Login, ProviderSection):
    host: Host
    port: Port = 444
    max_length: int = Field(240, ge=80, le=1000)  # fewer cannot hold a drill's marks, stage, place and order
    pages_per_second: Rate = 0
    concurrency: Concurrency = 2
    timeout_seconds: Seconds = 15

    @model_validator(mode="after")
    def _login_fits_in_a_command(self) -> Self:
        if not all(map(ONE_WORD.fullmatch, self.login)):
            raise ValueError("has a username or password with a space or a character outside ASCII")
        return self

    @property
    def login(self) -> list[str]:
        return [word for word in (self.username, self.password and self.password.get_secret_value()) if word]

    def speed(self, channel: Channel) -> Speed:
        return Speed(self.pages_per_second, self.concurrency)

    def longest_text(self, channel: Channel) -> int:
        return self.max_length
