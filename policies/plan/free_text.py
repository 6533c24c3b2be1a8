"""Cleaning and comparing the text that users type."""

import re
import unicodedata

from config.direction import contained
from config.refusals import Invalid
from config.sentences import sentence

MAX_TEXT = 1000

_UNCARRIED = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffc\ufffe\uffff]")


def one_line(text: str, field: str, limit: int) -> str:
    return " ".join(operator_text(text, field, limit).split())


def operator_text(text: str, field: str = "text", limit: int = MAX_TEXT) -> str:
    """Users' free text, without the control characters that XML, mail and PostgreSQL cannot carry."""
    text = unicodedata.normalize("NFC", "\n".join(text.splitlines())).replace("\t", " ")
    if len(text := contained(_UNCARRIED.sub("", text).strip())) > limit:
        raise Invalid(
            field,
            sentence(
                "The {field} has {count} characters; the limit is {limit}",
                field=field,
                count=f"{len(text):,}",
                limit=f"{limit:,}",
            ),
        )
    return text


def folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).strip().casefold()
