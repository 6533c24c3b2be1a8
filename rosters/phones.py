"""Phone numbers as people and carriers write them."""

import re
import unicodedata
from contextlib import suppress
from functools import cache

import phonenumbers
from phonenumbers import COUNTRY_CODE_TO_REGION_CODE, PhoneMetadata

from config.handsets import text_route
from config.languages.in_use import folders_in_use, from_languages
from config.refusals import Invalid
from config.sentences import sentence

MAX_PHONES_IN_CELL = 10

_E164 = re.compile(r"\+[1-9][0-9]{6,14}")
_DIGITS = re.compile(r"\+?[0-9]{3,20}")
_PUNCTUATION = re.compile(r"^tel:|\(0\)(?<=..\(0\))|[\s()./'\u2010-\u2015\u2212-]", re.IGNORECASE)
_SCIENTIFIC = re.compile(r"\+?\d+([.,]\d+)?e[+-]?\d+", re.IGNORECASE)
_STORED_AS_NUMBER = re.compile(r"(\d{7,}|\d{1,3}(?:,\d{3}){2,})(?:[.,]00?)?")
_BETWEEN_NUMBERS = re.compile(r"[,;/|\n]|:::| or |(?<=\d)\s+(?=\+)")
_LONGEST_AREA_CODE = 6  # digits
_KINDS = ("mobile", "fixed_line", "voip", "toll_free", "uan", "personal_number", "pager", "shared_cost")


class NoCountryCode(Invalid):
    """A kind of its own, since only an import can offer to name the country instead."""


def clean_region(region: str | None) -> str | None:
    code = (region or "").strip().upper()
    if code and code not in phonenumbers.SUPPORTED_REGIONS:
        raise Invalid(
            "region",
            sentence("{region} is not a region. Give a two-letter country code, such as IS or SE", region=repr(region)),
        )
    return code or None


def clean_phone(text: str, region: str | None = None) -> str:
    """One number in E.164. `region` is the country of numbers written without a country code."""
    region = clean_region(region)
    if not text.isascii():
        text = "".join(char for char in unicodedata.normalize("NFKC", text) if unicodedata.category(char) != "Cf")
    text = text.strip()
    if _SCIENTIFIC.fullmatch(text):
        raise Invalid(
            "phone", sentence("Scientific notation loses digits. Format the column as text and type the number again")
        )
    stored = _STORED_AS_NUMBER.fullmatch(text)
    digits = stored[1].replace(",", "") if stored else _PUNCTUATION.sub("", text)
    if not _DIGITS.fullmatch(digits):
        raise Invalid("phone", sentence("Not a phone number. Write only the number, such as +354 555 0100"))
    if digits.startswith(("+", "00")):
        number = _international("+" + digits.removeprefix("+").removeprefix("00"))
    elif region:
        number = _national(digits, region)
    elif stored and digits.startswith(_home_codes()) and _lost_its_plus(digits):
        number = "+" + digits
    else:
        raise NoCountryCode("phone", sentence("No country code. Write one, as in +354 555 0100"))
    if not number or not (_in_service(number) or _may_be_new(number)):
        raise Invalid("phone", sentence("Not a possible phone number. Check its country code and its count of digits"))
    return number


def clean_phones(text: str, region: str | None = None) -> tuple[str, ...]:
    """Every number in a cell."""
    parts = [part for part in _BETWEEN_NUMBERS.split(text) if part.strip()]
    if len(parts) > MAX_PHONES_IN_CELL:
        raise Invalid(
            "phone", sentence("More than {limit} phones in one cell, which is the limit", limit=MAX_PHONES_IN_CELL)
        )
    try:
        return tuple(clean_phone(part, region) for part in parts)
    except Invalid as fault:
        with suppress(Invalid):
            if not _is_whole_number(parts[0], region):
                return (clean_phone(text, region),)  # 070/174 06 05 is one number, and 611 1001/02 is not
        raise fault from None


def _is_whole_number(text: str, region: str | None) -> bool:
    try:
        return len(str(phonenumbers.parse(clean_phone(text, region)).national_number)) > _LONGEST_AREA_CODE
    except Invalid:
        return False


def is_landline(number: str) -> bool:
    return phonenumbers.number_type(phonenumbers.parse(number)) == phonenumbers.PhoneNumberType.FIXED_LINE


def region_of(number: str) -> str | None:
    region = phonenumbers.region_code_for_number(phonenumbers.parse(number))
    return region if region in phonenumbers.SUPPORTED_REGIONS else None


def sender_number(sender: str, region: str | None) -> str:
    """Returns a text's sender in E.164. One that is not a number, such as a name, stays as it is.

    A name that could be taken for another kind of handset is put in quotes.
    """
    if text_route(sender)[1] != sender:
        return f'"{sender}"'
    if _E164.fullmatch(sender):
        return sender
    digits = re.sub(r"[\s().-]", "", sender)
    # Carriers often drop the plus, or write it as 00.
    for spelling in (digits, "+" + digits.removeprefix("00")):
        try:
            number = phonenumbers.parse(spelling, region)
        except phonenumbers.NumberParseException:
            continue
        if phonenumbers.is_valid_number(number):
            return phonenumbers.format_number(number, phonenumbers.PhoneNumberFormat.E164)
    return sender


def _international(digits: str) -> str | None:
    return digits if _in_service(digits) else _parsed(digits, None)


def _national(digits: str, region: str) -> str | None:
    trunk_prefix = phonenumbers.ndd_prefix_for_region(region, True) or ""
    usual = f"+{phonenumbers.country_code_for_region(region)}{digits.removeprefix(trunk_prefix)}"
    if _in_service(usual):
        return usual
    number = _parsed(digits, region)
    return "+" + digits if not (number and _in_service(number)) and _lost_its_plus(digits) else number


@from_languages
def _home_codes() -> tuple[str, ...]:
    """The countries whose numbers get back a lost plus. Many national numbers are valid somewhere with one."""
    return tuple(code for folder in folders_in_use() for code in folder.about.calling_codes)


def _lost_its_plus(digits: str) -> bool:
    return len(digits) >= 10 and _in_service("+" + digits)


def _parsed(digits: str, region: str | None) -> str | None:
    try:
        return phonenumbers.format_number(phonenumbers.parse(digits, region), phonenumbers.PhoneNumberFormat.E164)
    except phonenumbers.NumberParseException:
        return None


def _in_service(number: str) -> bool:
    """Like `is_valid_number`, from the same data, but quick enough for 100,000 rows."""
    return any(_ranges(number[1:end]).fullmatch(number, end) for end in (2, 3, 4))


def _may_be_new(number: str) -> bool:
    """Whether a number in no known range is plausible. A known range with a digit too few or too many is not."""
    if not _E164.fullmatch(number) or _in_service(number + "0") or _in_service(number[:-1]):
        return False
    return any(
        len(number) - end in kind.possible_length
        for end in (2, 3, 4)
        for country in _countries(number[1:end])
        for kind in (country.mobile, country.fixed_line)
        if kind
    )


@cache
def _countries(calling_code: str) -> list[PhoneMetadata]:
    if not calling_code or calling_code.startswith("0"):
        return []
    code = int(calling_code)
    regions = COUNTRY_CODE_TO_REGION_CODE.get(code, ())
    return [data for region in regions if (data := PhoneMetadata.metadata_for_region_or_calling_code(code, region))]


@cache
def _ranges(calling_code: str) -> re.Pattern[str]:
    kinds = filter(None, (getattr(country, kind) for country in _countries(calling_code) for kind in _KINDS))
    return re.compile(
        "|".join(kind.national_number_pattern for kind in kinds if kind.national_number_pattern) or "(?!)"
    )
