"""The `[mqtt]` section of the settings."""

import re
import ssl
from pathlib import Path
from typing import Literal, Self

from pydantic import field_validator, model_validator

from adapters.adapter import ProviderSection
from config.channels import Channel
from config.sections import Host, Login, Port, Seconds


class MqttSettings(Login, ProviderSection):
    host: Host
    port: Port | None = None  # by `tls`: 8883 or 1883
    tls: bool = False
    ca_file: Path | None = None
    prefix: str = "tocsin"
    client_id: str | None = None  # by default, a digest of the host's name and `listen`
    protocol: Literal["5", "3.1.1"] = "5"
    timeout_seconds: Seconds = 10

    @field_validator("prefix")
    @classmethod
    def _topic(cls, prefix: str) -> str:
        if not re.fullmatch(r"[^$+#\0][^+#\0]*", prefix.rstrip("/")):
            raise ValueError("must be a topic such as tocsin or harbour/tocsin, with no + or # and no leading $")
        return prefix.rstrip("/")

    @model_validator(mode="after")
    def _authority_needs_tls(self) -> Self:
        if self.ca_file and not self.tls:
            raise ValueError("has a ca_file, which does nothing until tls = true")
        return self

    @property
    def broker_port(self) -> int:
        return self.port or (8883 if self.tls else 1883)

    def tls_context(self) -> ssl.SSLContext | None:
        return ssl.create_default_context(cafile=self.ca_file) if self.tls else None

    def speed(self, channel: Channel) -> None:
        return None
