"""`tocsin gateway`. It reads no settings file and opens no database."""

import asyncio
import os
import socket
import sys
from contextlib import suppress
from pathlib import Path
from typing import Annotated, Any

import typer
from pydantic import ValidationError

from adapters.speech.speaker import Speaker
from config.credentials import read_secret
from config.languages import FALLBACK, LANGUAGES, language_named
from config.logs import configure_logs
from config.refusals import Invalid
from config.settings import SpeechSettings
from console.bell.announcer import SPEECH_SECONDS, Announcer
from console.bell.broker import broker_at
from console.bell.link import Post
from console.bell.outputs import Folder, Player
from console.bell.relay import Relay
from console.bell.running import ring_once, run_bell
from console.bell.troubles import Troubles
from console.bell.tunes import Tune
from console.cli.incidents.gateways import list_gateways, retire
from policies.plan.values import is_id

app = typer.Typer()
app.command("list")(list_gateways)
app.command()(retire)


def _option(name: str, metavar: str | None, summary: str, **more: Any) -> Any:
    variable = "TOCSIN_BELL_" + name.upper().replace("-", "_")
    return typer.Option(f"--{name}", metavar=metavar, help=summary, envvar=variable, **more)


@app.command()
def bell(
    address: Annotated[
        str, typer.Argument(metavar="BROKER", envvar="TOCSIN_BELL_BROKER", help="HOST[:PORT], or mqtts://HOST for TLS.")
    ] = "",
    name: Annotated[str, _option("name", "ID", "Unique among the gateways. By default, the host's name.")] = "",
    label: Annotated[str, _option("label", "TEXT", "What the console calls it.")] = "",
    roles: Annotated[list[str] | None, _option("role", "ID", "Play this role's alerts. Repeat, or use commas.")] = None,
    drills: Annotated[bool, _option("drills", None, "Play drills too, marked as such.")] = False,
    prefix: Annotated[str, _option("prefix", "TOPIC", "As in the daemon's settings.")] = "tocsin",
    user: Annotated[str | None, _option("user", "NAME", "The login at the broker.")] = None,
    password_file: Annotated[Path | None, _option("password-file", "FILE", "Or set TOCSIN_BELL_PASSWORD.")] = None,
    ca_file: Annotated[Path | None, _option("ca-file", "FILE", "Trust this authority, not the system's.")] = None,
    cert_file: Annotated[Path | None, _option("cert-file", "FILE", "A client certificate.")] = None,
    key_file: Annotated[Path | None, _option("key-file", "FILE", "Its key, if in a file of its own.")] = None,
    player: Annotated[str, _option("player", "COMMAND", "Plays a WAV file from standard input.")] = "aplay -q",
    folder: Annotated[Path | None, _option("wav-folder", "FOLDER", "Write WAV files instead of playing.")] = None,
    speech: Annotated[str, _option("speech", "COMMAND", "A voice to use before espeak-ng.")] = "",
    relay_on: Annotated[str, _option("relay-on", "COMMAND", "Switches the relay on.")] = "",
    relay_off: Annotated[str, _option("relay-off", "COMMAND", "Switches it off.")] = "",
    relay_for: Annotated[str, _option("relay-for", "SOUNDS", f"Any of {', '.join(Tune)}.")] = "ring,callout",
    relay_seconds: Annotated[int, _option("relay-seconds", "N", "The longest it stays on.", min=1, max=600)] = 30,
    state: Annotated[Path | None, _option("state", "FOLDER", "Where it remembers what it has played.")] = None,
    language: Annotated[str, _option("language", "CODE", "Of --test. Messages name their own.")] = FALLBACK,
    test: Annotated[bool, typer.Option("--test", help="Ring once, try the broker's login, and exit.")] = False,
) -> None:
    """Ring and speak at a loudspeaker, for meetings and for chosen roles' alerts."""
    if not (address or test):
        raise Invalid("broker", "Give the broker's address, or set TOCSIN_BELL_BROKER")
    password = read_secret(password_file, "password") if password_file else os.environ.get("TOCSIN_BELL_PASSWORD")
    login = {"username": user, "password": password or None}
    files = {"ca_file": ca_file, "cert_file": cert_file, "key_file": key_file}
    broker = broker_at(address, prefix=prefix, **login, **files) if address else None
    post = _post(name, label, roles or [], drills)
    if not (code := language_named(language)):
        raise Invalid("language", f"There is no language {language}", LANGUAGES)
    troubles = Troubles()
    announcer = Announcer(
        Speaker(_command("--speech", speech), seconds=SPEECH_SECONDS / 2, cache_bytes=0),
        Folder(folder) if folder else Player(_command("--player", player) or ("aplay", "-q")),
        _relay(relay_on, relay_off, relay_for, relay_seconds, troubles),
        troubles,
        code,
    )
    configure_logs("critical" if test else "info")
    with suppress(asyncio.CancelledError):  # by a signal
        if broker and not test:
            asyncio.run(run_bell(broker, post, announcer, state or _default_state()))
        elif problems := asyncio.run(ring_once(broker, announcer)):
            sys.exit("\n".join(f"tocsin: {problem}" for problem in problems))
        else:
            print("The bell rang, and the broker took the login." if broker else "The bell rang.")


def _post(name: str, label: str, roles: list[str], drills: bool) -> Post:
    post = Post(name or socket.gethostname(), label, list(dict.fromkeys(_listed(",".join(roles)))), drills)
    for option, value in (("--name", post.name), *(("--role", role) for role in post.roles)):
        if not is_id(value):
            raise Invalid(option, f"{option} {value!r} must be up to 64 letters, digits, dots, hyphens or underscores")
    if len(label) > 100:
        raise Invalid("--label", "--label may have 100 characters")
    return post


def _relay(on: str, off: str, tunes: str, seconds: int, troubles: Troubles) -> Relay | None:
    commands = _command("--relay-on", on), _command("--relay-off", off)
    if any(commands) and not all(commands):
        raise Invalid("--relay-off", "A relay needs both --relay-on and --relay-off")
    if unknown := set(_listed(tunes)) - set(Tune):
        raise Invalid("--relay-for", f"--relay-for has no sound called {min(unknown)}", Tune)
    return Relay(*commands, set(map(Tune, _listed(tunes))), seconds, troubles) if all(commands) else None


def _command(option: str, line: str) -> tuple[str, ...]:
    """Read like `speech.command` in the daemon's settings."""
    try:
        return SpeechSettings.model_validate({"command": line}).command or ()
    except ValidationError as error:
        raise Invalid(option, f"{option} {error.errors()[0]['msg'].removeprefix('Value error, ')}") from None


def _listed(text: str) -> list[str]:
    return text.replace(",", " ").split()


def _default_state() -> Path:
    return Path(os.environ.get("XDG_STATE_HOME") or Path.home() / ".local/state") / "tocsin-bell"
