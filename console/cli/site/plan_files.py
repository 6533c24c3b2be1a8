"""Reading a plan's file for a command, and saying what is wrong with it."""

from pathlib import Path

import typer

from channels.plan_checks import check_wording
from console.cli.output.terminal import counted, note, read_file
from policies.plan.decoding import MAX_BYTES, plan_text
from policies.plan.reading import Report, check_plan
from policies.plan.schema import Plan


def checked_plan(file: Path, consequence: str, *, with_warnings: bool = True) -> tuple[Plan, str]:
    """Returns the plan and its text. If it has errors, prints them and ends the command."""
    source = read_file(file, MAX_BYTES)
    report = check_plan(source, check_wording)
    for line in finding_lines(file, report) if with_warnings or report.errors else ():
        note(line)
    if report.plan is None:
        note(f"{file}: {counted(len(report.errors), 'error')}; {consequence}")
        raise typer.Exit(1)
    return report.plan, plan_text(source)


def finding_lines(file: Path, report: Report) -> list[str]:
    found = [*(("error", one) for one in report.errors), *(("warning", one) for one in report.warnings)]
    return [f"{file}{f':{one.line}' if one.line else ''}: {kind}: {one.message} [{one.code}]" for kind, one in found]
