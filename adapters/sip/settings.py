"""The `[sip]` section of the settings."""

import re
from ipaddress import ip_address
from typing import Annotated, Literal, NamedTuple, Self

from pydantic import AfterValidator, Field, SecretStr, field_validator, model_validator

from adapters.adapter import ProviderSection, Speed
from config.channels import Channel
from config.sections import Concurrency

USUAL_PORT = 5060
USUAL_CALL = 45  # seconds of ringing and talking


class Address(NamedTuple):
    host: str
    port: int

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"


def address_of(text: str) -> Address:
    found = re.fullmatch(r"(?:\[([0-9a-fA-F:.]+)\]|((?:[\w-]{1,63}\.)*[\w-]{1,63}))(?::([0-9]{1,5}))?", text, re.ASCII)
    if not found or not 1 <= (port := int(found[3] or USUAL_PORT)) <= 65535:
        raise ValueError("must be a host and port, such as 192.0.2.10:5060, with no sip: before it")
    return Address(found[1] or found[2], port)


def _user(name: str) -> str:
    if not re.fullmatch(r"[A-Za-z0-9_.!~*+=$&'()-]{1,64}", name):
        raise ValueError("must be the name alone, with no space, @ or domain")
    return name


def _dialable(number: str) -> str:
    digits = re.sub(r"[\s().-]", "", number)
    if not re.fullmatch(r"\+?[0-9*#]{1,20}", digits):
        raise ValueError("must be digits as they are dialled")
    return digits


User = Annotated[str, Field(coerce_numbers_to_str=True), AfterValidator(_user)]
Dialable = Annotated[str, Field(coerce_numbers_to_str=True), AfterValidator(_dialable)]


class SipSettings(ProviderSection):
    server: str
    username: User
    password: SecretStr | None = None
    auth_username: User | None = None  # where the login's name is not the account's
    from_number: Dialable | None = None
    transport: Literal["udp", "tcp"] = "udp"
    listen: str | None = None  # None: the address that leads to the server, and any free port
    registers: bool = True
    concurrency: Concurrency = 30  # live calls
    ring_seconds: int = Field(30, ge=5, le=600)
    number_format: Literal["international", "no_plus", "national"] = "international"
    dial_prefix: Dialable | None = None
    bridge_number: Dialable | None = None

    @field_validator("server")
    @classmethod
    def _server(cls, server: str) -> str:
        address_of(server)
        return server

    @field_validator("listen")
    @classmethod
    def _listen(cls, listen: str | None) -> str | None:
        try:
            if listen is not None:
                ip_address(address_of(listen).host)
        except ValueError:
            raise ValueError("must be an IP address of this machine and a port, such as 192.0.2.20:5060") from None
        return listen

    @field_validator("password")
    @classmethod
    def _password(cls, password: SecretStr | None) -> SecretStr | None:
        if password and re.search(r'["\\\x00-\x1f\x7f]', password.get_secret_value()):
            raise ValueError("cannot hold a double quote, a backslash or a control character")
        return password

    @model_validator(mode="after")
    def _numbers_can_be_formed(self) -> Self:
        if self.number_format == "national" and not re.match(r"\+[1-9]", self.from_number or ""):
            raise ValueError('needs a from_number with + and its country code, since number_format is "national"')
        if self.dial_prefix and self.number_format == "international":
            raise ValueError(
                'has a dial_prefix, which cannot go before a +: set number_format to "national" or "no_plus"'
            )
        return self

    @property
    def secret(self) -> str:
        return self.password.get_secret_value() if self.password else ""

    def shown_sender(self, channel: Channel) -> str | None:
        return self.from_number

    def answer_number(self, channel: Channel) -> str | None:
        return self.from_number if self.registers else None

    def speed(self, channel: Channel) -> Speed:
        return Speed(0, self.concurrency)

    def holds_for(self, channel: Channel) -> float:
        return USUAL_CALL

    def why_no_conferences(self) -> str | None:
        return None if self.bridge_number else "sip.bridge_number is not set, so nobody can join one through the PBX"

    def warnings(self, public_url: str) -> list[str]:
        warnings = []
        if not self.registers:
            warnings.append("sip.registers is off, so nobody can ring back through the PBX")
        return warnings
