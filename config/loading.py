"""Finding a site's settings: `tocsin.toml`, overridden by systemd's credentials and then by the environment."""

import codecs
import os
import ssl
import tomllib
from collections.abc import Mapping
from difflib import get_close_matches
from pathlib import Path
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ValidationError
from pydantic_settings import EnvSettingsSource, SettingsError

from config.credentials import read_credentials
from config.languages.fields import listed_folders
from config.refusals import Invalid
from config.settings import SQLITE, SiteSettings

SETTINGS_FILE = "tocsin.toml"
LARGEST_FILE = 1_000_000

Model = TypeVar("Model", bound=SiteSettings)


def read_settings(model: type[Model], config_file: Path | None = None) -> Model:
    """Reads the given file, or `tocsin.toml` in the working directory if there is one, then what overrides it."""
    path = (config_file or Path(SETTINGS_FILE)).absolute()
    written = _read(path) if config_file or path.exists() else {}
    if options := [key for key in written if key.startswith("_")]:  # BaseSettings would obey these, not check them
        raise _invalid(model, [{"type": "extra_forbidden", "loc": [key]} for key in options], path)
    try:
        settings = model(**_merged(_merged(written, _credentials(model)), _environment(model)))
    except ValidationError as error:
        # A misspelt key also shows up as a missing one, and the misspelling is the cause.
        problems = sorted(error.errors(), key=lambda problem: problem["type"] != "extra_forbidden")
        raise _invalid(model, problems, path if written else None) from None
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


def _credentials(model: type[SiteSettings]) -> dict[str, Any]:
    folder, keys = os.environ.get("CREDENTIALS_DIRECTORY"), _keys(model)
    sections = {key.rpartition(".")[0] for key in keys if "." in key}
    return read_credentials(Path(folder), [key for key in keys if key not in sections]) if folder else {}


def _environment(model: type[SiteSettings]) -> dict[str, Any]:
    source = EnvSettingsSource(model, env_prefix="TOCSIN_", env_nested_delimiter="__", env_ignore_empty=True)
    try:
        return source()
    except SettingsError as error:
        example = next(_variable(key) for key in _keys(model) if key.endswith(".host"))
        raise Invalid("environment", f"Set one key per variable, as in {example}: {error}") from None


def _variable(key: str) -> str:
    return f"TOCSIN_{key.upper().replace('.', '__')}"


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


def _invalid(model: type[SiteSettings], problems: list[Any], path: Path | None) -> Invalid:
    """Name each key and what is wrong with it. Values are never quoted, since any of them may be a secret."""
    keys = [".".join(str(part) for part in problem["loc"] if part != "[key]") for problem in problems]
    lines = [f"  {key}: {_explained(model, key, problem)}" for key, problem in zip(keys, problems, strict=True)]
    source = f"{path} or the environment" if path else "the environment"
    if folder := os.environ.get("CREDENTIALS_DIRECTORY"):
        source += f", or the credentials in {folder}"
    return Invalid(keys[0], "\n".join([f"Bad settings in {source}:", *lines]))


def _explained(model: type[SiteSettings], key: str, problem: Mapping[str, Any]) -> str:
    match problem["type"]:
        case "extra_forbidden":
            return f"no such setting. The nearest is {_nearest(model, key)}"
        case "missing":
            return f"missing. Set it in the file or as {_variable(key)}"
        case "model_type":
            return f"must be a section, headed [{key}]"
        case "string_type":
            return "must be text, in quotes"
        case _:
            return str(problem["msg"]).removeprefix("Value error, ").replace("Input should", "must")


def _nearest(model: type[SiteSettings], key: str) -> str:
    known = _keys(model)
    name = key.rpartition(".")[2]
    if name != key and name in known:  # TOML puts a line added at the end of the file into the last section
        return f"{name}, which belongs above the first [section]"
    return get_close_matches(key.lower(), known, n=1, cutoff=0)[0]


def _anchored(settings: Model, folder: Path) -> Model:
    """Make paths absolute, so that every command finds the same files wherever it is started."""
    changes: dict[str, Any] = {"language_folders": [_absolute(one, folder) for one in settings.language_folders]}
    if settings.database_url.startswith(SQLITE):
        file = settings.database_url.removeprefix(SQLITE)
        if file == ":memory:":
            raise Invalid("database_url", "database_url: must name a file, or a restart would lose every call-out")
        changes["database_url"] = f"{SQLITE}{_absolute(Path(file), folder)}"
    return settings.model_copy(update=changes | _anchored_keys(settings, folder))


def _anchored_keys(section: BaseModel, folder: Path, prefix: str = "") -> dict[str, Any]:
    """Returns the new value of each key that is a path, or a section that may hold one."""
    changes: dict[str, Any] = {}
    for key, value in section:
        if isinstance(value, BaseModel):
            changes[key] = value.model_copy(update=_anchored_keys(value, folder, f"{prefix}{key}."))
        elif isinstance(value, Path):
            changes[key] = _absolute(value, folder)
            if key == "ca_file":
                _check_certificates(prefix + key, changes[key])
    return changes


def _absolute(path: Path, folder: Path) -> Path:
    return folder / (path.expanduser() if path.parts[:1] == ("~",) else path)


def _check_certificates(key: str, ca_file: Path) -> None:
    try:
        ssl.create_default_context(cafile=ca_file)
    except ssl.SSLError:
        raise Invalid(key, f"{key}: {ca_file} holds no certificate in PEM form") from None
    except OSError as error:
        raise Invalid(key, f"{key}: cannot read {ca_file}: {error.strerror}") from None


def language_folders(config_file: Path | None = None) -> list[Path]:
    """This setting is read before the others, since they may name a language that one of its folders adds."""
    path = (config_file or Path(SETTINGS_FILE)).absolute()
    written = _read(path) if config_file or path.exists() else {}
    given = os.environ.get("TOCSIN_LANGUAGE_FOLDERS") or written.get("language_folders", [])
    try:
        return [_absolute(folder, path.parent) for folder in listed_folders(given)]
    except ValueError as error:
        raise Invalid("language_folders", f"language_folders in {path} or the environment: {error}") from None
