"""`tocsin plan rehearse`."""

import time
from pathlib import Path
from typing import Annotated

import msgspec
import typer

from adapters.settings import load_settings
from config.channels import CHANNELS
from console.cli.offline import with_database
from console.cli.output.terminal import AsJson, Config, console, counted, plain, print_json, table
from console.cli.site.plan_files import checked_plan
from console.cli.situation_options import OperatorText
from console.wiring.rehearsal_setup import ASSUMED, setup_for
from dispatcher.engine.live_state import LiveState
from dispatcher.engine.unit_of_work import UnitOfWork
from dispatcher.rehearsal.forecast import Forecast, Wave, forecast
from dispatcher.rehearsal.setup import Assumptions, Setup
from dispatcher.store.database import Database
from policies.plan.durations import format_duration, parse_duration

_USUAL = Assumptions()

Last = Annotated[str | None, typer.Option(help="The plan's last, if left out.")]
First = Annotated[str | None, typer.Option(help="The plan's first, if left out.")]


def rehearse(
    file: Path,
    stage: Last = None,
    colour: Last = None,
    location: First = None,
    phase: First = None,
    text: OperatorText = None,
    at: Annotated[str, typer.Option(metavar="WHEN", help="Like 23:00 or 'sat 23:00', in the plan's zone.")] = "",
    drill: Annotated[bool, typer.Option("--drill", help="Count the drill marks too.")] = False,
    silent: Annotated[float, typer.Option(metavar="PERCENT", help="Who answer nothing.")] = _USUAL.silent,
    decline: Annotated[float, typer.Option(metavar="PERCENT", help="Of the others, who say no.")] = _USUAL.decline,
    answer_after: Annotated[str, typer.Option(help="From an SMS, as a median.")] = format_duration(_USUAL.answer_after),
    eta: Annotated[str, typer.Option(help="As a median; a late one does not count.")] = format_duration(_USUAL.eta),
    seed: int = _USUAL.seed,
    runs: Annotated[int | None, typer.Option(help="100, or fewer for a large call-out.")] = None,
    as_json: AsJson = False,
    config: Config = None,
) -> None:
    """Run a call-out in virtual time, with the site's roster and rates. Nothing is sent or stored."""
    assumptions = Assumptions(silent, decline, parse_duration(answer_after), parse_duration(eta), seed, runs)
    settings, (plan, _source) = load_settings(config), checked_plan(file, "nothing was rehearsed", with_warnings=False)
    axes = {"stage": stage, "colour": colour, "location": location, "phase": phase}

    async def read(database: Database) -> Setup:
        async with database.snapshot() as tx:
            work = UnitOfWork(tx, LiveState(settings.ignoring_opt_outs), time.time(), channels=())
            await work.state.refresh(tx, work.now)
            return setup_for(work, settings, plan, axes, text or "", drill, assumptions, at)

    found = forecast(with_database(settings, read))
    if as_json:
        print_json(msgspec.to_builtins(found))
    else:
        _show(found)


def _show(found: Forecast) -> None:
    out, given = console(), found.assumptions
    situation = ", ".join(filter(None, found.labels.values()))
    out.print(plain(f"{situation}, on {found.at:%a %Y-%m-%d at %H:%M}: {counted(found.runs, 'run')}", "bold"))
    out.print(
        f"Assuming {given.silent:g} % silent, {given.decline:g} % of the rest declining, answers after "
        f"{format_duration(given.answer_after)} and ETAs of {format_duration(given.eta)}; seed {given.seed}.\n"
    )
    headings = ("Role", "Need", "Rostered", "Reached", "Filled", "9 in 10", "Unfilled")
    rows = (
        (
            one.role if one.order == "go" else f"{one.role} ({one.order})",
            one.need or "-",
            f"via {one.via}" if one.via else one.rostered,
            *map(_time, (one.first_reached, one.filled, one.filled_nine_in_ten)),
            plain(f"{one.unfilled_percent} %", "bold red" if one.filled_nine_in_ten is None else ""),
        )
        for one in found.roles
    )
    out.print(table(headings, rows))
    usually = f", in half of them within {_time(found.all_filled)}" if found.all_filled is not None else ""
    aid = [one for one in found.roles if one.mutual_aid]
    called = len(found.roles) - len(aid)
    out.print(f"\nAll {called} roles together were filled in {found.all_filled_percent} % of the runs{usually}.")
    for one in aid:
        out.print(
            plain(f"Mutual aid: {one.role} was called in {one.called_percent} % of the runs. Its row is of those.")
        )
    out.print("Filled means that enough people have said yes, and not that they have arrived.")
    if any(one.order == "inform" for one in found.roles):
        out.print("A role that is only informed counts as filled once it has been told.")
    used = [counted(found.segments, "segment"), counted(found.calls, "call"), counted(found.emails, "email")]
    used += (counted(count, *CHANNELS[channel].units) for channel, count in found.other_messages.items())
    out.print(f"A typical run asks {counted(found.people, 'person', 'people')}, with {', '.join(used)}.")
    for place, wave in enumerate(found.waves):
        out.print(f"{'Also' if place else 'Bottleneck'}: {_wave(wave)}")
    for channel in found.without_provider:
        out.print(plain(f"! No {CHANNELS[channel].name} provider is set up, so those messages fail.", "bold red"))
    if any(wave.provider == ASSUMED for wave in found.waves):
        out.print("The rates are assumed, since no real provider is set up.")


def _wave(wave: Wave) -> str:
    traits = CHANNELS[wave.channel]
    what = counted(wave.messages, *traits.units)
    if traits.counts_segments:
        what += f" ({counted(wave.segments, 'segment')})"
    pace = f" at {wave.rate:g}{' segments' * traits.counts_segments} a second" if wave.rate else ""
    when = f"after {_time(wave.starts)}" if wave.starts else "at the start"
    return f"{when}, handing over {what}{pace} takes {_time(wave.seconds)}."


def _time(seconds: float | None) -> str:
    return "-" if seconds is None else format_duration(max(round(seconds), 1))
