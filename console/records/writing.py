"""A filled form as a page to print, or as CSV."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import partial
from importlib.resources import files
from urllib.parse import urlencode
from zoneinfo import ZoneInfo

from jinja2 import Environment
from markupsafe import Markup

from config.languages import from_languages
from console.records.catalogue import Form
from console.records.sheet import Cell, Sheet
from console.views.incident import IncidentSummary
from console.web.templating import templates_of
from console.web.translations import translations
from rosters.safe_csv import csv_bytes

_MONTHS = ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC")


@dataclass
class Record:
    """A filled form, with what is printed on every form: the incident, who prepared it, and the log's hash."""

    form: Form
    sheet: Sheet
    incident: IncidentSummary
    zone: str
    language: str
    prepared_at: datetime
    prepared_by: str
    log_length: int
    log_hash: str

    @property
    def drill_mark(self) -> str:
        return translations(self.language).gettext("EXERCISE") if self.incident.drill else ""

    @property
    def headline(self) -> str:
        return " · ".join(filter(None, self.incident.labels.values()))

    def file_name(self, extension: str) -> str:
        return f"{self.incident.ref}-{self.form.name}{'-exercise' * self.incident.drill}.{extension}"


def date_time_group(moment: datetime, zone: str, seconds: bool = False) -> str:
    """Day, hour and minute, then the zone, which tells apart the hour that autumn repeats: 211405 CET DEC 26."""
    local = moment.astimezone(ZoneInfo(zone))
    return f"{local:%d%H%M}{f':{local:%S}' * seconds} {local:%Z} {_MONTHS[local.month - 1]} {local:%y}"


def as_html(record: Record, *, standalone: bool) -> str:
    _ = translations(record.language).gettext
    margins = {
        "title": f"{record.incident.ref} · {record.form.title}",
        "mark": record.drill_mark,
        "proof": f"{_('Log entry')} {record.log_length} · {record.log_hash}",
        "numbering": _("Initials") + " ______ · " + _("Page %(page)s of %(pages)s"),
    }
    shown = partial(_printed, zone=record.zone, seconds=record.form.name in ("214", "diary", "report"))
    return printed_page("sheet.html", record.language, margins, standalone=standalone, record=record, shown=shown)


def printed_page(template: str, language: str, margins: dict[str, str], *, standalone: bool, **values: object) -> str:
    """The console allows no inline style, so there the page links to the same rules that a saved one holds."""
    return (
        _templates(language)
        .get_template(template)
        .render(
            values,
            language=language,
            style=Markup(stylesheet(**margins)) if standalone else None,
            style_address=f"/forms/print.css?{urlencode(margins)}",
        )
    )


def stylesheet(title: str, mark: str, proof: str, numbering: str) -> str:
    """Only a style sheet can write in a page's margins, so their words are part of it."""
    counters = {"%(page)s": "counter(page)", "%(pages)s": "counter(pages)"}
    counted = " ".join(counters.get(part) or _css_string(part) for part in re.split(r"(%\(pages?\)s)", numbering))
    contents = {
        "top-left": _css_string(title),
        "top-right": _css_string(mark),
        "bottom-left": _css_string(proof),
        "bottom-right": counted,
    }
    margins = "".join(f"  @{corner} {{ content: {content}; }}\n" for corner, content in contents.items())
    return f"{(files('console.records') / 'print.css').read_text('utf-8')}@page {{\n{margins}}}\n"


def as_csv(record: Record) -> bytes:
    zone = ZoneInfo(record.zone)
    return csv_bytes([_for_spreadsheet(cell, zone) for cell in row] for row in _csv_rows(record))


def _csv_rows(record: Record) -> Iterator[list[Cell]]:
    """The form's title and origin come last, so that a form of one table starts with its column names."""
    _, sheet = translations(record.language).gettext, record.sheet
    for table in sheet.tables:
        if table.title:
            yield [table.title]
        yield from map(list, (table.columns, *table.rows, *filter(None, [table.total]), ()))
    yield from map(list, sheet.facts)
    yield [_("Form"), record.form.title]
    yield [_("Incident"), record.incident.ref, record.drill_mark or _("LIVE"), record.headline]
    yield [_("Prepared"), record.prepared_at, record.prepared_by]
    yield [_("Log entry"), record.log_length, record.log_hash]


def _for_spreadsheet(cell: Cell, zone: ZoneInfo) -> str | int | None:
    if isinstance(cell, datetime):
        return cell.astimezone(zone).isoformat(" ", "seconds")
    return _duration(cell) if isinstance(cell, timedelta) else cell


def _printed(cell: Cell, zone: str, seconds: bool) -> str:
    if isinstance(cell, datetime):
        return date_time_group(cell, zone, seconds)
    return _duration(cell) if isinstance(cell, timedelta) else "" if cell is None else str(cell)


def _duration(length: timedelta) -> str:
    minutes, seconds = divmod(round(length.total_seconds()), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"


def _css_string(text: str) -> str:
    return '"' + re.sub(r"[^A-Za-z0-9 ]", lambda sign: f"\\{ord(sign[0]):06x} ", text) + '"'


def _kind_of(cell: Cell) -> str:
    return "time" if isinstance(cell, datetime) else "number" if isinstance(cell, int | timedelta) else ""


@from_languages
def _templates(language: str) -> Environment:
    return templates_of("console.records", language, {"kind": _kind_of})
