"""The options that describe what has happened, shared by `activate` and `change`."""

from typing import Annotated

import typer

from config.refusals import Invalid
from policies.plan.positions import read_pair_or_position

Choice = Annotated[str | None, typer.Option(help="An id or label from the plan.")]
Location = Annotated[str | None, typer.Option(help="An id or label from the plan; other words, if it allows them.")]
OperatorText = Annotated[str | None, typer.Option(help="What has happened, in up to 1,000 characters.")]
Position = Annotated[str | None, typer.Option(metavar="LAT,LON", help='Such as "64 09.0N 021 51.0W", or 64.15,-21.85.')]
Report = Annotated[list[str] | None, typer.Option(metavar="FIELD=VALUE", help="A first-report field. May be repeated.")]
Place = Annotated[
    list[str] | None, typer.Option(metavar="KEY=WHERE", help='A place, such as muster="Gate 4". May be repeated.')
]
Preview = Annotated[bool, typer.Option("--preview", help="Show who would get what, and send nothing.")]


def degrees(position: str) -> list[float]:
    try:
        return list(read_pair_or_position(position))
    except ValueError as reason:
        raise Invalid("position", str(reason)) from None


def first_report(given: list[str] | None) -> dict[str, str]:
    return _pairs(given or [], "report", "FIELD=VALUE")


def places(given: list[str] | None) -> dict[str, str]:
    return _pairs(given or [], "place", "KEY=WHERE")


def _pairs(given: list[str], option: str, form: str) -> dict[str, str]:
    if any("=" not in pair for pair in given):
        raise Invalid(option, f"Write each --{option} as {form}")
    return {key: value for key, _, value in (pair.partition("=") for pair in given)}
