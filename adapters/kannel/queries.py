"""Reading the query strings of Kannel's callbacks."""

import re
from urllib.parse import parse_qsl

from adapters.kannel.outcomes import receipt
from channels.provider import Incoming
from config.refusals import Invalid
from policies.exchange.outcomes import Receipt

Query = dict[str, bytes]  # a text comes in the coding that the phone chose

# As Kannel's %C names them.
_CODECS = {"UTF-16BE": "utf-16-be", "UCS-2": "utf-16-be", "ISO-8859-1": "latin-1"}


def query_of(raw: bytes) -> Query:
    pairs = parse_qsl(raw.decode("latin-1"), keep_blank_values=True, encoding="latin-1")
    return {field: value.encode("latin-1") for field, value in pairs}


def incoming_text(query: Query) -> Incoming:
    for field in ("id", "from", "charset"):
        if not _word(query, field):
            raise Invalid(field, f"An incoming SMS needs {field}; see get-url in kannel.conf")
    if "text" not in query:
        raise Invalid("text", "An incoming SMS needs text; see get-url in kannel.conf")
    text = query["text"].decode(_CODECS.get(_word(query, "charset").upper(), "utf-8"), "replace")
    return Incoming(_word(query, "id"), _word(query, "from"), text, _number(query, "time") or None)


def receipt_in(query: Query) -> Receipt | None:
    return receipt(_word(query, "attempt"), _number(query, "type"), _word(query, "answer"))


def _word(query: Query, field: str) -> str:
    return query.get(field, b"")[:100].decode(errors="replace").replace("\0", "").strip()


def _number(query: Query, field: str) -> int:
    return int(query[field]) if re.fullmatch(rb"[0-9]{1,11}", query.get(field, b"")) else 0
