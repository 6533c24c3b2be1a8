"""The `[smtp]` section of the settings."""

import re
from email.utils import parseaddr
from pathlib import Path
from typing import Literal

from pydantic import field_validator

from adapters.adapter import ProviderSection, Speed
from config.channels import Channel
from config.sections import Concurrency, Host, Login, Port, Rate, Seconds


class SmtpSettings(Login, ProviderSection):
    host: Host
    port: Port | None = None  # by `tls`: 587, 465 or 25
    sender: str
    tls: Literal["starttls", "implicit", "none"] = "starttls"
    ca_file: Path | None = None
    concurrency: Concurrency = 5
    mails_per_second: Rate = 0
    timeout_seconds: Seconds = 30

    @field_validator("sender")
    @classmethod
    def _mailbox(cls, sender: str) -> str:
        if not sender.isprintable() or not re.fullmatch(r"[^@\s]+@[^@\s.]+(\.[^@\s.]+)*", parseaddr(sender)[1]):
            raise ValueError("must be a mail address, such as tocsin@example.org or Tocsin <tocsin@example.org>")
        return sender

    def speed(self, channel: Channel) -> Speed:
        return Speed(self.mails_per_second, self.concurrency)
