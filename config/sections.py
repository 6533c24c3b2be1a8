"""What a section of the settings is built from: its base class, and the kinds of value that several share."""

import re
from typing import Annotated, Self
from urllib.parse import urlsplit

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, SecretStr, model_validator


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


def is_number(sender: str) -> bool:
    """False for a sender that is a name, which nobody can text or ring."""
    return bool(re.fullmatch(r"\+?[0-9*#]+", sender))


Host = Annotated[str, AfterValidator(_host)]
Sender = Annotated[str, AfterValidator(_sender)]
Port = Annotated[int, Field(ge=1, le=65535)]
Rate = Annotated[float, Field(ge=0)]  # per second; 0 is unlimited
Seconds = Annotated[float, Field(gt=0, le=600)]
Concurrency = Annotated[int, Field(ge=1, le=1000)]


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, hide_input_in_errors=True)


class Login(Section):
    username: str | None = None
    password: SecretStr | None = None

    @model_validator(mode="after")
    def _password_has_a_user(self) -> Self:
        if self.password and not self.username:
            raise ValueError("has a password but no username")
        return self
