"""A site's settings: `tocsin.toml`, overridden by systemd's credentials and then by the environment."""

import codecs
import os
import re
import ssl
import tomllib
from collections.abc import Mapping
from difflib import get_close_matches
from pathlib import Path
from typing import Annotated, Any, Literal, Self, get_args
from urllib.parse import urlsplit

import phonenumbers
from pydantic import BaseModel, Field, SecretStr, ValidationError, ValidationInfo, field_validator, model_validator
from pydantic_settings import BaseSettings, EnvSettingsSource, NoDecode, PydanticBaseSettingsSource, SettingsError

from config.credentials import read_credentials
from config.provider_settings import (
    KannelSettings,
    MqttSettings,
    SandboxSettings,
    SmtpSettings,
    TwilioSettings,
    web_address,
)
from config.refusals import Invalid

__all__ = ["KannelSettings", "MqttSettings", "Settings", "SmtpSettings", "TwilioSettings", "load_settings"]

SETTINGS_FILE = "tocsin.toml"
LARGEST_FILE = 1_000_000
SQLITE = "sqlite:///"
SMS_PROVIDERS = ("kannel", "twilio")  # in the default order


class Settings(BaseSettings, extra="forbid", hide_input_in_errors=True):
    """Built directly, it holds only what it is given: a demo or a test cannot pick up a real account."""

    database_url: str = Field(SQLITE + "tocsin.db", repr=False)
    listen: str = "127.0.0.1:8112"
    public_url: str = ""  # never ends in a slash
    region: str | None = None
    retention_days: int | None = Field(None, ge=7, le=36500)
    log_level: Literal["debug", "info", "warning", "error"] = "info"
    heartbeat_url: SecretStr | None = None
    heartbeat_seconds: float = Field(60, ge=1, le=86400)
    twilio: TwilioSettings | None = None
    kannel: KannelSettings | None = None
    sms_providers: Annotated[list[str], NoDecode] = Field([], validate_default=False)  # best first
    smtp: SmtpSettings | None = None
    mqtt: MqttSettings | None = None
    sandbox: SandboxSettings | None = None

    @property
    def channels(self) -> frozenset[str]:
        """Those that have a provider."""
        sections = {"sms": self.sms_providers, "voice": self.twilio, "email": self.smtp, "mqtt": self.mqtt}
        return frozenset(channel for channel, section in sections.items() if section or self.sandbox)

    @property
    def listen_host(self) -> str:
        return self.listen.rpartition(":")[0].strip("[]")

    @property
    def listen_port(self) -> int:
        return int(self.listen.rpartition(":")[2])

    @classmethod
    def settings_customise_sources(
        cls, settings_cls: type[BaseSettings], init_settings: PydanticBaseSettingsSource, *_: Any, **__: Any
    ) -> tuple[PydanticBaseSettingsSource, ...]:
        return (init_settings,)

    @field_validator("database_url")
    @classmethod
    def _database(cls, url: str) -> str:
        if not re.match(r"sqlite:///[^?]|postgres(ql)?(\+asyncpg)?://", url):
            raise ValueError("must look like sqlite:///tocsin.db or postgresql://user@host/db")
        return url

    @field_validator("listen")
    @classmethod
    def _host_and_port(cls, listen: str) -> str:
        match = re.fullmatch(r"(?:[\w.-]+|\[[0-9a-fA-F:.]+\]):([0-9]{1,5})", listen)
        if not match or int(match[1]) > 65535:
            raise ValueError("must be a host and a port, such as 127.0.0.1:8112 or [::1]:8112")
        return listen

    @field_validator("public_url")
    @classmethod
    def _public_address(cls, url: str) -> str:
        return url and web_address(url)

    @field_validator("heartbeat_url")
    @classmethod
    def _monitor_address(cls, url: SecretStr | None) -> SecretStr | None:
        if not url:
            return None
        try:
            parts = urlsplit(url.get_secret_value())
            web_address(f"{parts.scheme}://{parts.netloc.rpartition('@')[2]}")  # a login and a query are fine here
        except ValueError:
            raise ValueError("must be an address such as https://monitor.example.org/ping/abc") from None
        return url

    @field_validator("region")
    @classmethod
    def _country(cls, region: str | None) -> str | None:
        if region and region.upper() not in phonenumbers.SUPPORTED_REGIONS:
            raise ValueError("must be a two-letter country code, such as IS, NO, SE, GB or ID")
        return region.upper() if region else None

    @field_validator("log_level", mode="before")
    @classmethod
    def _any_case(cls, level: object) -> object:
        return level.lower() if isinstance(level, str) else level

    @field_validator("sms_providers", mode="before")
    @classmethod
    def _listed_in_text(cls, names: object) -> object:
        """A variable may hold `kannel,twilio` or a JSON list."""
        return re.findall(r"[^][\s,\"']+", names.lower()) if isinstance(names, str) else names

    @field_validator("sms_providers")
    @classmethod
    def _each_set_up(cls, names: list[str], given: ValidationInfo) -> list[str]:
        if not names or len(set(names)) < len(names) or not set(names) <= set(SMS_PROVIDERS):
            raise ValueError(f"must name one or more of {' and '.join(SMS_PROVIDERS)}, each once")
        for name in names:
            if name in given.data and given.data[name] is None:  # a section with errors of its own is not in `data`
                raise ValueError(f"names {name}, but there is no [{name}] section")
        return names

    @field_validator("sandbox")
    @classmethod
    def _never_mixed(cls, sandbox: SandboxSettings | None, given: ValidationInfo) -> SandboxSettings | None:
        if sandbox and (real := [name for name in ("twilio", "kannel", "smtp") if given.data.get(name)]):
            raise ValueError(f"cannot be on together with [{real[0]}]: some messages would be real and some not")
        return sandbox

    @model_validator(mode="after")
    def _reached_where_it_listens(self) -> Self:
        self.public_url = self.public_url or f"http://{self.listen}"
        return self

    @model_validator(mode="after")
    def _every_sms_provider_sends(self) -> Self:
        self.sms_providers = self.sms_providers or [name for name in SMS_PROVIDERS if getattr(self, name)]
        return self


def load_settings(config_file: Path | None = None) -> Settings:
    """Read the given file, or `tocsin.toml` in the working directory if there is one, then what overrides it."""
    path = (config_file or Path(SETTINGS_FILE)).absolute()
    written = _read(path) if config_file or path.exists() else {}
    if options := [key for key in written if key.startswith("_")]:  # BaseSettings would obey these, not check them
        raise _invalid([{"type": "extra_forbidden", "loc": [key]} for key in options], path)
    try:
        settings = Settings(**_merged(_merged(written, _credentials()), _environment()))
    except ValidationError as error:
        # A misspelt key also shows up as a missing one, and the misspelling is the cause.
        problems = sorted(error.errors(), key=lambda problem: problem["type"] != "extra_forbidden")
        raise _invalid(problems, path if written else None) from None
    return _anchored(settings, path.parent)


def _read(path: Path) -> dict[str, Any]:
    try:
        with path.open("rb") as file:
            content = file.read(LARGEST_FILE + 1)
        if len(content) > LARGEST_FILE:
            raise Invalid("config", f"{path} is over 1 MB, so it cannot be a settings file")
        utf16 = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        return tomllib.loads(content.decode("utf-16" if utf16 else "utf-8-sig"))
    except OSError as error:
        raise Invalid("config", f"Cannot read the settings file {path}: {error.strerror}") from None
    except UnicodeDecodeError:
        raise Invalid("config", f"{path} is not UTF-8 text. Save it again as UTF-8") from None
    except tomllib.TOMLDecodeError as error:
        raise Invalid("config", f"{path} is not valid TOML: {error}") from None


def _credentials() -> dict[str, Any]:
    folder, keys = os.environ.get("CREDENTIALS_DIRECTORY"), _keys(Settings)
    sections = {key.partition(".")[0] for key in keys if "." in key}
    return read_credentials(Path(folder), [key for key in keys if key not in sections]) if folder else {}


def _environment() -> dict[str, Any]:
    source = EnvSettingsSource(Settings, env_prefix="TOCSIN_", env_nested_delimiter="__", env_ignore_empty=True)
    try:
        return source()
    except SettingsError as error:
        raise Invalid("environment", f"Set one key per variable, as in TOCSIN_SMTP__HOST: {error}") from None


def _merged(base: Mapping[str, Any], overrides: Mapping[str, Any]) -> dict[str, Any]:
    merged = dict(base)
    for key, value in overrides.items():
        both_tables = isinstance(value, dict) and isinstance(base.get(key), dict)
        merged[key] = _merged(base[key], value) if both_tables else value
    return merged


def _keys(model: type[BaseModel], prefix: str = "") -> list[str]:
    keys = []
    for name, field in model.model_fields.items():
        keys.append(prefix + name)
        for kind in get_args(field.annotation):
            if isinstance(kind, type) and issubclass(kind, BaseModel):
                keys += _keys(kind, f"{prefix}{name}.")
    return keys


def _invalid(problems: list[Any], path: Path | None) -> Invalid:
    """Name each key and what is wrong with it. Values are never quoted, since any of them may be a secret."""
    keys = [".".join(str(part) for part in problem["loc"] if part != "[key]") for problem in problems]
    lines = [f"  {key}: {_explained(key, problem)}" for key, problem in zip(keys, problems, strict=True)]
    source = f"{path} or the environment" if path else "the environment"
    if folder := os.environ.get("CREDENTIALS_DIRECTORY"):
        source += f", or the credentials in {folder}"
    return Invalid(keys[0], "\n".join([f"Bad settings in {source}:", *lines]))


def _explained(key: str, problem: Mapping[str, Any]) -> str:
    match problem["type"]:
        case "extra_forbidden":
            return f"no such setting. The nearest is {_nearest(key)}"
        case "missing":
            return f"missing. Set it in the file or as TOCSIN_{key.upper().replace('.', '__')}"
        case "model_type":
            return f"must be a section, headed [{key}]"
        case "string_type":
            return "must be text, in quotes"
        case _:
            return str(problem["msg"]).removeprefix("Value error, ").replace("Input should", "must")


def _nearest(key: str) -> str:
    known = _keys(Settings)
    name = key.rpartition(".")[2]
    if name != key and name in known:  # TOML puts a line added at the end of the file into the last section
        return f"{name}, which belongs above the first [section]"
    return get_close_matches(key.lower(), known, n=1, cutoff=0)[0]


def _anchored(settings: Settings, folder: Path) -> Settings:
    """Make paths absolute, so that every command finds the same files wherever it is started."""
    changes: dict[str, Any] = {}
    if settings.database_url.startswith(SQLITE):
        file = settings.database_url.removeprefix(SQLITE)
        if file == ":memory:":
            raise Invalid("database_url", "database_url: must name a file, or a restart would lose every call-out")
        changes["database_url"] = f"{SQLITE}{_absolute(Path(file), folder)}"
    for name, section in (("twilio", settings.twilio), ("smtp", settings.smtp), ("mqtt", settings.mqtt)):
        if section and section.ca_file:
            ca_file = _absolute(section.ca_file, folder)
            _check_certificates(f"{name}.ca_file", ca_file)
            changes[name] = section.model_copy(update={"ca_file": ca_file})
    return settings.model_copy(update=changes)


def _absolute(path: Path, folder: Path) -> Path:
    return folder / (path.expanduser() if path.parts[:1] == ("~",) else path)


def _check_certificates(key: str, ca_file: Path) -> None:
    try:
        ssl.create_default_context(cafile=ca_file)
    except ssl.SSLError:
        raise Invalid(key, f"{key}: {ca_file} holds no certificate in PEM form") from None
    except OSError as error:
        raise Invalid(key, f"{key}: cannot read {ca_file}: {error.strerror}") from None
