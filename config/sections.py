"""The sections of the settings that turn providers on."""

import re
from email.utils import parseaddr
from pathlib import Path
from typing import Annotated, Literal, Self
from urllib.parse import urlsplit

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, SecretStr, field_validator, model_validator

from config.languages import Language


def web_address(url: str) -> str:
    """Check an address to which paths will be appended."""
    try:
        parts = urlsplit(url)
        usable = parts.scheme in ("http", "https") and (parts.hostname or "").encode("idna") and parts.port != 0
    except ValueError:
        usable = False
    if not usable or re.search(r"[\s?#@]", url):
        raise ValueError("must be an address such as https://tocsin.example.org, with no login, query or fragment")
    return url.rstrip("/")


def _host(name: str) -> str:
    if not re.fullmatch(r"[\w-]{1,63}(\.[\w-]{1,63})*\.?|[0-9a-fA-F]*:[0-9a-fA-F]*:[0-9a-fA-F:.]*", name):
        raise ValueError("must be a host name or an IP address alone, with no scheme or port")
    return name


def _sender(sender: str) -> str:
    number = re.sub(r"[\s().-]", "", sender)
    if re.fullmatch(r"\+[1-9][0-9]{5,14}|[0-9]{3,6}", number):
        return number
    if re.fullmatch(r"(?=.*[A-Za-z])[A-Za-z0-9 &_+-]{1,11}", sender):
        return sender
    raise ValueError("must be a number with + and its country code, a short code, or a name of up to 11 letters")


Host = Annotated[str, AfterValidator(_host)]
Sender = Annotated[str, AfterValidator(_sender)]
Port = Annotated[int, Field(ge=1, le=65535)]
Rate = Annotated[float, Field(ge=0)]  # per second; 0 is unlimited
Seconds = Annotated[float, Field(gt=0, le=600)]
Concurrency = Annotated[int, Field(ge=1, le=1000)]


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, hide_input_in_errors=True)


class TwilioSettings(Section):
    account_sid: str
    auth_token: SecretStr = Field(min_length=1)
    from_number: Sender
    base_url: Annotated[str, AfterValidator(web_address)] = "https://api.twilio.com"
    segments_per_second: Rate = 10
    calls_per_second: Rate = 1
    concurrency: Concurrency = 50
    timeout_seconds: Seconds = 15
    ring_seconds: int = Field(30, ge=5, le=600)
    poll_seconds: float = Field(15, ge=0)  # 0 turns polling off
    voices: dict[Language, str] = {}
    ca_file: Path | None = None

    @field_validator("account_sid")
    @classmethod
    def _account(cls, sid: str) -> str:
        if not re.fullmatch(r"AC[0-9A-Za-z]+", sid.strip()):
            raise ValueError("must be the account's SID, which starts with AC")
        return sid.strip()


class KannelSettings(Section):
    url: str  # of smsbox's sendsms
    username: str = Field(min_length=1)
    password: SecretStr = Field(min_length=1)
    from_number: Sender
    webhook_secret: SecretStr
    status_url: SecretStr | None = None  # of bearerbox; it holds a password
    segments_per_second: Rate = 10
    concurrency: Concurrency = 10
    timeout_seconds: Seconds = 5

    @field_validator("url")
    @classmethod
    def _sendsms(cls, url: str) -> str:
        url = web_address(url)
        return url if urlsplit(url).path else f"{url}/cgi-bin/sendsms"

    @field_validator("webhook_secret")
    @classmethod
    def _fits_in_an_address(cls, secret: SecretStr) -> SecretStr:
        # Kannel would read a percent escape in its addresses as one of its own placeholders.
        if not re.fullmatch(r"[A-Za-z0-9._~-]{8,200}", secret.get_secret_value()):
            raise ValueError("must be 8 to 200 letters, digits or . _ ~ -, such as `openssl rand -hex 16` prints")
        return secret

    @field_validator("status_url")
    @classmethod
    def _status_page(cls, url: SecretStr | None) -> SecretStr | None:
        try:
            if url:
                web_address(url.get_secret_value().partition("?")[0])
        except ValueError:
            raise ValueError("must be an address such as http://127.0.0.1:13000/status.txt?password=...") from None
        return url


class SandboxSettings(Section):
    responders: bool = False
    segments_per_second: Rate = 0
    calls_per_second: Rate = 0


class Login(Section):
    username: str | None = None
    password: SecretStr | None = None

    @model_validator(mode="after")
    def _password_has_a_user(self) -> Self:
        if self.password and not self.username:
            raise ValueError("has a password but no username")
        return self


class SmtpSettings(Login):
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


class MqttSettings(Login):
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
