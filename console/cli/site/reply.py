"""`tocsin reply`."""

import json
import sys
from collections.abc import Iterator
from datetime import UTC, datetime, time, tzinfo
from pathlib import Path
from time import strptime
from typing import Annotated, BinaryIO
from zoneinfo import ZoneInfo

import typer
from msgspec.structs import asdict

from channels.replies.reading import LONGEST_REPLY, places_of, read_reply
from channels.site_languages import load_languages
from config.languages import LANGUAGES
from config.refusals import Refusal
from console.cli.output.streams import nobody_reads
from console.cli.output.terminal import AsJson, Config, note, say
from console.cli.site.plan_files import checked_plan
from policies.exchange.reply import Reading
from policies.people.punctuality import LATEST_ETA

_LONGEST_LINE = 8 * LONGEST_REPLY  # bytes: room for any text that is not too long
_AS_A_FIRST_REPLY = {"assent": "coming", "automatic": "unclear", "opt_out": "unclear"}

app = typer.Typer()


@app.command()
def read(
    plan_file: Annotated[
        Path | None, typer.Option("--plan", metavar="FILE", help="Use its vocabulary, places, language and time zone.")
    ] = None,
    language: Annotated[str | None, typer.Option(metavar="CODE", help="The sender's, if not the plan's.")] = None,
    at: Annotated[str | None, typer.Option(metavar="HH:MM", help="When the texts are sent, if not now.")] = None,
    name: Annotated[
        list[str] | None,
        typer.Option(metavar="TEXT", help="The sender's name. Repeat it for a call sign or organisation."),
    ] = None,
    stand_by: Annotated[bool, typer.Option("--stand-by", help="The sender was asked to stand by, not to go.")] = False,
    as_json: AsJson = False,
    config: Config = None,
) -> None:
    r"""Read each line of standard input as a first reply to a call-out. Write \n for a line break."""
    load_languages(config)
    if language is not None and language not in LANGUAGES:
        raise Refusal(f"--language: {language!r} is not one of {', '.join(LANGUAGES)}")
    plan = checked_plan(plan_file, "nothing was read", with_warnings=False)[0] if plan_file else None
    sent_at = _today_at(at, ZoneInfo(plan.timezone) if plan else None)
    places = {name: shown for key in plan.locations for name, shown in places_of(plan, key).items()} if plan else {}
    for text in _texts(sys.stdin.buffer):
        reading = read_reply(
            text,
            sent_at=sent_at,
            extra=plan.vocabulary if plan else {},
            own=name or (),
            places=places,
            language=language or (plan.language if plan else None),
            to_stand_by=stand_by,
        )
        if as_json:
            print(json.dumps(_as_json(text, reading)), flush=True)
        else:
            say(f"{_in_words(reading)}: {json.dumps(text, ensure_ascii=False)}")
        if nobody_reads():
            return


def _today_at(at: str | None, zone: tzinfo | None) -> datetime:
    now = datetime.now(UTC).astimezone(zone)
    if at is None:
        return now
    try:
        clock = time(*strptime(at, "%H:%M")[3:5])
    except ValueError:
        raise Refusal(f"--at: {at!r} is not a time such as 14:00") from None
    return datetime.combine(now.date(), clock, now.tzinfo)


def _texts(source: BinaryIO) -> Iterator[str]:
    """Yield a text for every line, even an empty or faulty one, so that the results match the lines."""
    for number, line in enumerate(iter(lambda: source.readline(_LONGEST_LINE), b""), start=1):
        rest = line
        while len(rest) == _LONGEST_LINE and not rest.endswith(b"\n"):
            rest = source.readline(_LONGEST_LINE)
        if number == 1 and line.startswith((b"\xff\xfe", b"\xfe\xff")):
            raise Refusal("standard input is UTF-16; save it as UTF-8")
        text = line.decode("utf-8-sig", "replace").rstrip("\r\n").replace("\\n", "\n")
        if len(text) > LONGEST_REPLY:
            note(f"line {number} is longer than any SMS, and is cut after {LONGEST_REPLY:,} characters")
            text = text[:LONGEST_REPLY] + "…"
        elif "\N{REPLACEMENT CHARACTER}" in text:
            note(f"line {number} is not UTF-8, so some of its letters are lost")
        yield text


def _counts(reading: Reading) -> bool:
    return reading.meaning in ("coming", "assent", "arrived") and 60 * (reading.eta_minutes or 0) <= LATEST_ETA


def _shown_as(reading: Reading) -> str:
    return _AS_A_FIRST_REPLY.get(reading.meaning, reading.meaning)


def _unclarity(reading: Reading) -> str | None:
    return reading.unclear_as or (reading.meaning if _shown_as(reading) == "unclear" else None)


def _as_json(text: str, reading: Reading) -> dict[str, object]:
    details = {key: value for key, value in asdict(reading).items() if key != "meaning"}
    details["unclear_as"] = _unclarity(reading)
    return {"text": text, "reading": _shown_as(reading), "counts": _counts(reading), **details}


def _in_words(reading: Reading) -> str:
    parts = (
        _shown_as(reading),
        (_unclarity(reading) or "").replace("_", " "),
        reading.eta_minutes is not None and f"ETA {reading.eta_minutes} min",
        reading.heading_to and f"to {reading.heading_to}",
        "counts" if _counts(reading) else "does not count",
    )
    return ", ".join(part for part in parts if part)
