"""One detail of a person, tidied and checked. Each cleaner raises `Invalid`."""

import re
import unicodedata
from collections.abc import Callable

import idna
import regex

from config.languages import LANGUAGES, Language, language_named
from config.languages.in_use import folders_in_use, from_languages
from config.refusals import Invalid
from config.sentences import Words, sentence
from rosters.devices import DEVICE_CLEANERS
from rosters.phones import clean_phone
from rosters.safe_csv import without_inner_guards

__all__ = [
    "bare_letters",
    "clean_device",
    "clean_email",
    "clean_id",
    "clean_language",
    "clean_name",
    "clean_organisation",
    "clean_phone",
    "clean_text",
    "clean_tier",
    "fault_in",
    "is_nothing",
    "tidy",
]

MAX_CHARACTERS = 200
NO_ORGANISATION = "-"

_INVISIBLE = regex.compile(
    r"""\x1b\[[0-9;]*m  # a terminal's colour code
    | (?<=[\u0600-\U0010ffff])[\u200c\u200d](?=[\u0600-\U0010ffff])(*SKIP)(*FAIL)  # some scripts spell with joiners
    | (?!\s)[\p{Cc}\p{Cf}\p{Cs}]""",
    regex.VERBOSE,
)
_WHOLE_NUMBER_POINT = re.compile(r"^([0-9]+)[.,]0$")
_FORMULA_GUARD = re.compile(r"""^'(?='*[=+@-])|^="([^"]*)"$""")
_SPREADSHEET_ERROR = re.compile(r"#(N/A|[A-ZÄÖ/0]{3,}[!?])")
_MISDECODED = re.compile("\ufffd|Ã[\x80-\xbf†…„–˜ž“‰š]|â€")
_ATOM = r"[\w!#$%&'*+/=?^`{|}~-]+"
_EMAIL = re.compile(rf"({_ATOM}(?:\.{_ATOM})*)@((?:[\w-]+\.)+[\w-]{{2,}})")
_EMAIL_WRAPPING = re.compile(r"^mailto:|^[^<>@]*<(?=[^<>]*>$)|>$", re.IGNORECASE)
_TIER = re.compile(r"(?:tier ?)?0*([1-9][0-9]?)(?:[.,]0*)?(?:e\+?0+)?", re.IGNORECASE)
_NOT_ALPHANUMERIC = re.compile("[^A-Za-z0-9]+")
_PLAIN_LETTERS = str.maketrans({"ð": "d", "þ": "th", "æ": "ae", "ø": "o"})


def tidy(text: str) -> str:
    """A cell as it looks: one line, composed accents, nothing invisible, no formula guard."""
    if not text.isprintable():
        text = _INVISIBLE.sub("", text)
    text = unicodedata.normalize("NFC", " ".join(text.split()))
    if ";'" in text:
        text = without_inner_guards(text)
    return _FORMULA_GUARD.sub(r"\1", text) if text.startswith(("'", "=")) else text


def bare_letters(text: str) -> str:
    """What is left of a header or label without case, accents, spaces and punctuation."""
    if text.isascii():
        return _NOT_ALPHANUMERIC.sub("", text).lower()
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text).casefold().translate(_PLAIN_LETTERS)))


def clean_text(text: str, field: str) -> str:
    text = tidy(text)
    if len(text) > MAX_CHARACTERS:
        raise Invalid(field, sentence("Longer than {limit} characters", limit=MAX_CHARACTERS))
    if _SPREADSHEET_ERROR.fullmatch(text):
        raise Invalid(field, sentence("A formula failed or was never calculated. Type the value instead"))
    if _MISDECODED.search(text):
        raise Invalid(field, sentence("Letters were damaged by a wrong encoding. Type them again, or check --encoding"))
    return text


def clean_id(text: str) -> str:
    """A program that took the ids for numbers writes 7 as 7.0."""
    return _WHOLE_NUMBER_POINT.sub(r"\1", clean_text(text, "id"))


def clean_name(text: str) -> str:
    if name := clean_text(text, "name"):
        return name
    raise Invalid("name", sentence("A name is needed"))


def clean_organisation(text: str) -> str:
    """Returns the name, or an empty string for a dash, which means no organisation."""
    name = clean_text(text, "organisation")
    return "" if name in (NO_ORGANISATION, "–", "—") else name


def clean_device(text: str, field: str) -> str:
    return DEVICE_CLEANERS[field](tidy(text))


def fault_in(clean: Callable[[str], object], text: str) -> Words | None:
    try:
        clean(text)
    except Invalid as fault:
        return fault.words
    return None


def is_nothing(text: str) -> bool:
    """Whether a cell is blank, or holds a dash or a word such as "none"."""
    return tidy(text).casefold() in _words_for_nothing()


@from_languages
def _words_for_nothing() -> set[str]:
    return {"", "-", "–", "—", *(word.casefold() for folder in folders_in_use() for word in folder.sheets.nothing)}


def clean_email(text: str) -> str:
    if address := _EMAIL.fullmatch(_EMAIL_WRAPPING.sub("", clean_text(text, "email"))):
        mailbox, domain = address[1], address[2].lower()
        if domain.isascii() or _is_international_domain(domain):
            return f"{mailbox}@{domain}"
    raise Invalid("email", sentence("Not an email address. Write one address, such as anna@example.org"))


def clean_language(text: str) -> Language:
    if language := language_named(tidy(text)):
        return language
    raise Invalid("language", sentence("Unknown language"), LANGUAGES)


def clean_tier(text: str) -> int:
    if tier := _TIER.fullmatch(unicodedata.normalize("NFKC", tidy(text))):
        return int(tier[1])
    raise Invalid("tier", sentence("A tier is a whole number from 1 to 99"))


def _is_international_domain(domain: str) -> bool:
    try:
        return bool(idna.encode(domain, uts46=True))
    except idna.IDNAError:
        return False
