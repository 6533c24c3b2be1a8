"""The entry point. Only the command that is asked for is imported, so that `--help` answers at once."""

import gc
import os
import sys
from collections.abc import Collection
from importlib import import_module
from pathlib import Path
from typing import Annotated

import typer

from config.refusals import Refusal
from console.cli.output.streams import make_streams_tolerant

# New objects between collections. At the default of 700, a call-out is walked again and again while it is sent.
COLLECT_AFTER = 50_000

# Each names a function or a group of commands in this package.
COMMANDS = {
    "demo": ("site.demo.demo", "Try Tocsin with simulated phones."),
    "init": ("site.init.init", "Write settings, a plan and a roster to edit."),
    "serve": ("site.serve.serve", "Run the daemon."),
    "plan": ("site.plan.app", "Check, load and rehearse plans."),
    "reply": ("site.reply.app", "Try how texts are read as replies."),
    "roster": ("site.roster.app", "Import, list and export the roster."),
    "duty": ("site.duty.app", "Rotations, overrides, calendars and absences."),
    "user": ("site.user.app", "Add, list and remove the console's users."),
    "token": ("site.token.app", "Create, list and revoke API tokens."),
    "doctor": ("site.doctor.doctor", "Check the plans, and try each provider."),
    "backup": ("site.database.backup", "Write the whole site to a file."),
    "restore": ("site.database.restore", "Fill an empty database from a backup."),
    "copy-to": ("site.database.copy_to", "Copy a SQLite site to PostgreSQL."),
    "gateway": ("gateway.app", "Run a bell; list and retire gateways."),
    "test": ("incidents.comms_test.app", "Run a communications test."),
    "activate": ("incidents.activate.activate", "Start a call-out."),
    "status": ("incidents.status.status", "Show who is coming and what is missing."),
    "acknowledge": ("incidents.status.acknowledge", "Take on an alarm of the site."),
    "change": ("incidents.change.change", "Change the stage, location, places, first report or text."),
    "stand-down": ("incidents.change.stand_down", "End an incident."),
    "incident": (
        "incidents.by_hand.app",
        "Answer for someone, give an order, add, release, hand over, write to roles.",
    ),
    "unit": ("incidents.units.app", "Check units in, and record their statuses."),
    "tick": ("incidents.units.tick", "Mark one of a role's duties as done."),
    "log": ("incidents.log.app", "Read, write in and verify the log."),
    "export": ("incidents.export.export", "Write an ICS form, the diary or the after-action report."),
    "cap": ("incidents.cap.app", "Take in agencies' alerts, and settle what they propose."),
    "bell": ("incidents.rhythm.bell", "Ring the meeting bell."),
    "meeting": ("incidents.rhythm.meeting", "List, add, move and skip meetings."),
    "status-call": ("incidents.rhythm.status_call", "Add, time and answer status calls."),
    "radio": ("incidents.rhythm.radio", "Change a channel, confirm a patch."),
}


def main() -> None:
    gc.set_threshold(COLLECT_AFTER)
    make_streams_tolerant()
    try:
        build(sys.argv[1:])()
    except Refusal as refusal:
        sys.exit(f"tocsin: {refusal}")
    except OSError as error:
        sys.exit(f"tocsin: {error.filename}: {error.strerror}" if error.filename else f"tocsin: {error}")
    except Exception as error:
        if os.environ.get("TOCSIN_TRACEBACK"):
            raise
        sys.exit(f"tocsin: internal error ({type(error).__name__}: {error}). TOCSIN_TRACEBACK=1 shows where")


def build(words: Collection[str]) -> typer.Typer:
    app = typer.Typer(no_args_is_help=True, add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False)
    app.callback()(_tocsin)
    for name, (target, summary) in COMMANDS.items():
        module, _, attribute = target.rpartition(".")
        command = getattr(import_module(f"console.cli.{module}"), attribute) if name in words else _not_asked_for
        if isinstance(command, typer.Typer):
            app.add_typer(command, name=name, help=summary, no_args_is_help=True)
        else:
            app.command(name, short_help=summary)(command)
    return app


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"tocsin {version('tocsin')}")
        raise typer.Exit


def _tocsin(
    config: Annotated[Path | None, typer.Option(metavar="FILE", help="Settings, if not ./tocsin.toml.")] = None,
    _version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Show the version.")] = False,
) -> None:
    """Emergency call-outs that keep calling until every role is filled."""
    if config:
        os.environ["TOCSIN_CONFIG"] = str(config)


def _not_asked_for() -> None:
    raise AssertionError("only listed")
