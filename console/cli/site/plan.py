"""`tocsin plan`."""

import time
from dataclasses import asdict
from pathlib import Path

import typer

from adapters.settings import load_settings
from channels.plan_checks import check_wording
from channels.site_languages import load_languages
from console.cli.offline import local_user, with_database
from console.cli.output.terminal import AsJson, Config, counted, note, print_json, read_file
from console.cli.site.plan_exports import cards, schema
from console.cli.site.plan_files import checked_plan, finding_lines
from console.cli.site.rehearse import rehearse
from dispatcher.store.database import Database
from dispatcher.store.plans import store_plan
from policies.plan.decoding import MAX_BYTES
from policies.plan.reading import Finding, check_plan

app = typer.Typer()


@app.command()
def check(file: Path, as_json: AsJson = False, config: Config = None) -> None:
    """Look for errors and gaps. Errors exit 1, warnings exit 0."""
    load_languages(config)
    report = check_plan(read_file(file, MAX_BYTES), check_wording)
    if as_json:
        print_json({"errors": [*map(_as_json, report.errors)], "warnings": [*map(_as_json, report.warnings)]})
    else:
        for line in finding_lines(file, report):
            (note if report.errors else print)(line)
    if report.errors:
        note(f"{file}: {counted(len(report.errors), 'error')}")
        raise typer.Exit(1)
    if not as_json:
        print(f"{file}: no errors, {counted(len(report.warnings), 'warning')}")


@app.command()
def load(file: Path, config: Config = None) -> None:
    """Store a new version, which the daemon uses from its next activation."""
    settings, (plan, source) = load_settings(config), checked_plan(file, "nothing was loaded")

    async def store(database: Database) -> int:
        async with database.writing() as tx:
            return await store_plan(tx, plan, source, time.time(), local_user())

    print(f"Loaded {plan.id} as version {with_database(settings, store)}: {counted(len(plan.roles), 'role')}")


app.command()(rehearse)
app.command()(cards)
app.command()(schema)


def _as_json(finding: Finding) -> dict[str, object]:
    return {key: value for key, value in asdict(finding).items() if value is not None}
