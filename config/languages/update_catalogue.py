"""Brings a catalogue in step with the templates and the forms, or starts one: `make translations CODE=is`.

`pybabel update` would stamp the header with dates and a made-up author each time, so only the entries are rewritten.
"""

import sys
from io import BytesIO
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.extract import DEFAULT_KEYWORDS, extract_from_dir
from babel.messages.pofile import read_po, write_po

LOCALE = Path(__file__).parent
ROOT = LOCALE.parents[2]
PACKAGES = ("adapters", "channels", "config", "console", "dispatcher", "policies", "rosters")
SOURCES = [("*/templates/**.html", "jinja2"), ("**.py", "python")]  # below each package
KEYWORDS = DEFAULT_KEYWORDS | {"sentence": None}


def template_strings() -> Catalog:
    strings = Catalog()
    for package in PACKAGES:
        found = extract_from_dir(ROOT / package, SOURCES, {"*/templates/**.html": {"silent": "false"}}, KEYWORDS)
        for _file, _line, message, _comments, context in found:
            strings.add(message, context=context)
    return strings


def updated(source: str) -> str:
    """A gettext header ends at the first blank line, and is kept as it is."""
    header = source.partition("\n\n")[0].rstrip()
    catalogue, entries = read_po(BytesIO(source.encode())), BytesIO()
    catalogue.update(template_strings(), no_fuzzy_matching=True)
    write_po(entries, catalogue, width=0, omit_header=True, sort_output=True, ignore_obsolete=True)
    return f"{header}\n\n{entries.getvalue().decode().rstrip()}\n"


def empty(language: str) -> str:
    fields = (
        f"Language: {language}",
        f"Plural-Forms: {Catalog(language).plural_forms}",
        "Content-Type: text/plain; charset=utf-8",
    )
    return 'msgid ""\nmsgstr ""\n' + "".join(f'"{field}\\n"\n' for field in fields)


if __name__ == "__main__":
    file = LOCALE / f"{sys.argv[1]}.po"
    file.write_text(updated(file.read_text("utf-8") if file.exists() else empty(file.stem)), "utf-8")
