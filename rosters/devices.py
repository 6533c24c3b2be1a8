"""The addresses of a person's radio, pager and push service. Each cleaner raises `Invalid`."""

import re
from collections.abc import Callable

from config.languages.in_use import folders_in_use, from_languages
from config.refusals import Invalid
from config.sentences import sentence

HIGHEST_ISSI = 16_777_214  # the next one addresses every radio
LONGEST_PAGER = 32
LONGEST_PUSH = 128

# A program that took an address for a number writes 7 as 7.0.
_WHOLE_NUMBER_POINT = re.compile(r"^([0-9]+)[.,]0$")
_ISSI = re.compile(r"0*([1-9][0-9]{0,7})")
_DIGIT_GROUPS = re.compile(r"(?<=[0-9])[ -](?=[0-9]{3})")
_SCIENTIFIC = re.compile(r"[0-9]\.[0-9]+e[+-]?[0-9]+", re.IGNORECASE)
_PAGER = re.compile(r"\+?[A-Za-z0-9][A-Za-z0-9._-]*")
_PUSH = re.compile(r"[A-Za-z0-9_-][A-Za-z0-9._-]*[A-Za-z0-9_-]")


def clean_issi(text: str) -> str:
    issi = _ISSI.fullmatch(_DIGIT_GROUPS.sub("", _WHOLE_NUMBER_POINT.sub(r"\1", text)))
    if issi and int(issi[1]) <= HIGHEST_ISSI:
        return issi[1]
    raise Invalid("issi", sentence("An ISSI is a whole number from 1 to {highest}", highest=HIGHEST_ISSI))


def clean_pager(text: str) -> str:
    if pager := _token(text, _PAGER, LONGEST_PAGER):
        return pager
    raise Invalid(
        "pager",
        sentence("Not a pager id. Write up to {limit} digits or letters A to Z, with no spaces", limit=LONGEST_PAGER),
    )


def clean_push(text: str) -> str:
    if address := _token(text, _PUSH, LONGEST_PUSH):
        return address
    raise Invalid(
        "push",
        sentence(
            "Not a push address. Write only the topic or key: 2 to {limit} letters A to Z, digits, - or _",
            limit=LONGEST_PUSH,
        ),
    )


DEVICE_CLEANERS: dict[str, Callable[[str], str]] = {"issi": clean_issi, "pager": clean_pager, "push": clean_push}


def _token(text: str, form: re.Pattern[str], longest: int) -> str | None:
    token = _WHOLE_NUMBER_POINT.sub(r"\1", text)
    is_well_formed = len(token) <= longest and form.fullmatch(token) and not _SCIENTIFIC.fullmatch(token)
    # "yes" would be a public topic, where anyone could read a call-out and answer it.
    return token if is_well_formed and not is_tick(token) else None


def is_tick(text: str) -> bool:
    return text.casefold() in _ticks()


@from_languages
def _ticks() -> set[str]:
    return {word.casefold() for folder in folders_in_use() for word in folder.sheets.ticks}
