"""The console's gettext catalogues: compiling one, and checking that it cannot break a page."""

import re
from collections.abc import Iterator
from gettext import GNUTranslations
from io import BytesIO, StringIO

from babel.messages.catalog import Catalog
from babel.messages.mofile import write_mo
from babel.messages.pofile import PoFileError, read_po

# A stray percent sign counts as a field, since it would break the page. So does markup, which pages take as it is.
_FIELD = re.compile(r"%\(\w+\)s|%%|%|\{\w+\}|<[^<>]*>|<")


def compiled(source: str) -> GNUTranslations:
    """Compiled in memory, so that there is no build step."""
    binary = BytesIO()
    write_mo(binary, _parsed(source))
    return GNUTranslations(BytesIO(binary.getvalue()))


def catalogue_faults(source: str) -> Iterator[str]:
    """An entry with no translation is no fault: it is shown in English."""
    if not source.strip():
        return
    try:
        catalogue = _parsed(source)
        compiled(source).ngettext("", "", 2)
    except (PoFileError, ValueError, LookupError, ArithmeticError) as error:
        yield f"is not a gettext catalogue: {error}"
        return
    for message in filter(lambda one: one.id, catalogue):
        english = _forms(message.id)
        allowed = [set(_FIELD.findall(form)) for form in english]
        for translated in filter(None, _forms(message.string or "")):
            if not translated.strip():
                yield f"the translation of {english[0]!r} is blank"
            if set(_FIELD.findall(translated)) not in allowed:
                fields = ", ".join(sorted(allowed[-1])) or "none"
                yield f"the translation of {english[0]!r} must have the same fields: {fields}"


def _parsed(source: str) -> Catalog:
    catalogue = read_po(StringIO(source), abort_invalid=True)
    catalogue.charset = "utf-8"  # whatever its header says, the file has been decoded
    return catalogue


def _forms(text: str | tuple[str, ...] | list[str]) -> list[str]:
    return [text] if isinstance(text, str) else list(text)
