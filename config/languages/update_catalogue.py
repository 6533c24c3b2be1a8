"""Brings a catalogue in step with the templates and the forms, or starts one: `make translations CODE=is`.

`pybabel update` would stamp the header with dates and a made-up author each time, so only the entries are rewritten.
"""

import ast
import re
import sys
from collections.abc import Iterator
from functools import cache
from io import BytesIO
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po, write_po

from config.languages.folder import CATALOGUE
from config.languages.in_use import BUILT_IN_PATH

ROOT = BUILT_IN_PATH.parents[1]
PACKAGES = ("adapters", "channels", "config", "console", "dispatcher", "policies", "rosters")
TEMPLATES = "*/templates/**.html"  # below each package
TRANSLATED_CALLS = ("_", "gettext", "sentence")


@cache
def template_strings() -> Catalog:
    strings = Catalog()
    for package in PACKAGES:
        found = extract_from_dir(ROOT / package, [(TEMPLATES, "jinja2")], {TEMPLATES: {"silent": "false"}})
        for _file, _line, message, _comments, context in found:
            strings.add(message, context=context)
        for file in sorted((ROOT / package).rglob("*.py")):
            for message in _literals_in(file):
                strings.add(message)
    return strings


def _literals_in(file: Path) -> Iterator[str]:
    """Babel's own reader of Python would warn of each f-string among a sentence's values."""
    source = file.read_text("utf-8")
    for node in ast.walk(ast.parse(source)) if re.search(r"\b(_|gettext|sentence)\(", source) else ():
        match node:
            case ast.Call(ast.Name(name) | ast.Attribute(attr=name), [ast.Constant(str(text)), *_]):
                if text and name in TRANSLATED_CALLS:
                    yield text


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
    file = BUILT_IN_PATH / sys.argv[1] / CATALOGUE  # an absolute path names a site's own folder instead
    file.write_text(updated(file.read_text("utf-8") if file.exists() else empty(file.parent.name)), "utf-8")
