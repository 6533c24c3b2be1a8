"""Refs, channels, frequencies, positions, dates and phone numbers, worded so that a listener can write them down.

It is plain text, so it works with every voice. Digits are said one by one, since 16 and 60 sound alike on a telephone,
and since a voice takes the point in 156.800 for a thousands mark in most of our languages.
"""

import re
from datetime import date

from babel import Locale, UnknownLocaleError
from babel.dates import format_date

from channels.wording.phrasebook import phrase
from config.languages import FALLBACK, Language, from_languages, pack_of
from config.languages.in_use import folders_in_use

_NUMBER = r"[0-9]+(?:[.,][0-9]+)?"
_STARTS, _ENDS = r"(?<![\w+])(?<![0-9][.,:/-])", r"(?!\w|[.,:/-][0-9])"  # not a part of a longer number, date or time
_FREQUENCY = re.compile(rf"{_STARTS}({_NUMBER}) ?([Mk])Hz\b", re.IGNORECASE)
_DECIMAL_POSITION = re.compile(rf"{_STARTS}(-?[0-8]?[0-9]\.[0-9]{{4,}}), ?(-?1?[0-9]{{1,2}}\.[0-9]{{4,}}){_ENDS}")
_PHONE = re.compile(
    rf"""{_STARTS}(?:
        \+[0-9]{{7,15}} | \+[0-9]{{1,3}}(?:[ -][0-9]{{2,10}}){{1,5}}
        | 0[0-9]{{1,4}}[ -][0-9]{{3,8}}(?:[ -][0-9]{{2,4}}){{0,2}}(?<!00)  # not the hours 0800-1600
        | [0-9]{{7,15}}(?<!000) | [0-9]{{3}}[ -][0-9]{{4}}(?<!0)  # round numbers are amounts, as in 500-1000 litres
    ){_ENDS}""",
    re.VERBOSE,
)
_FEWEST_PHONE_DIGITS = 7
_DATE = re.compile(rf"{_STARTS}(20[0-9]{{2}}-[0-9]{{2}}-[0-9]{{2}}){_ENDS}( (?=[0-9]))?")


def spelled_ref(ref: str, language: Language) -> str:
    """`K 4 7, Kilo 4 7`: as it is written, and again by the spelling alphabet."""
    alphabet = pack_of(language).spelling_alphabet or pack_of(FALLBACK).spelling_alphabet
    words = [alphabet[ord(sign) - ord("A")] if "A" <= sign <= "Z" else sign for sign in ref]
    return f"{' '.join(ref)}, {' '.join(words)}" if ref else ""


def dictated_channel(name: str, mhz: float | None, language: Language) -> str:
    """A channel whose name has no number is followed by its frequency."""
    if mhz is not None and not re.search("[0-9]", name):
        name = f"{name}, {str(mhz).removesuffix('.0')} MHz"
    name = re.sub("(?<=[0-9])-(?=[0-9])", f" {_words(language).get('dash', '-')} ", dictated(name, language))
    name = re.sub(rf"-?({_NUMBER})", lambda number: f" {_digits(number[1], language)} ", name)
    return " ".join(name.split()).replace(" ,", ",")


def dictated_position(latitude: float, longitude: float, language: Language) -> str:
    def angle(degrees: float, positive: str, negative: str) -> str:
        number = _digits(f"{abs(degrees):.4f}".rstrip("0").rstrip("."), language)
        return phrase(language, f"voice.{negative if degrees < 0 else positive}", degrees=number)

    return f"{angle(latitude, 'north', 'south')}, {angle(longitude, 'east', 'west')}"


def dictated(text: str, language: Language) -> str:
    """Rewords only what is plainly a position, frequency, channel, date or phone number. Voices read 14:05 well."""
    text = _DATE.sub(lambda found: _dictated_date(found, language), text)
    text = _DECIMAL_POSITION.sub(lambda found: dictated_position(float(found[1]), float(found[2]), language), text)
    if _words(language):
        text = _chart_angle().sub(lambda found: _dictated_angle(found, language), text)
        text = _FREQUENCY.sub(lambda found: _dictated_frequency(found, language), text)
        text = _numbered_channel(language).sub(lambda found: _dictated_numbered_channel(found, language), text)
    return _PHONE.sub(lambda found: _dictated_phone(found[0]), text)


def _words(language: Language) -> dict[str, str]:
    """Empty for a site's language that has no [dictation] table."""
    return pack_of(language).dictation


def _digits(number: str, language: Language) -> str:
    whole, _, fraction = number.replace(",", ".").partition(".")
    if fraction and not _words(language):
        return whole + phrase(language, "voice.decimal_mark") + fraction
    return " ".join([*whole, _words(language)["decimal"], *fraction] if fraction else whole)


def _dictated_date(found: re.Match[str], language: Language) -> str:
    """With the month's name, and a pause before the time."""
    try:
        day = format_date(date.fromisoformat(found[1]), "long", Locale.parse(pack_of(language).locale, sep="-"))
    except (ValueError, UnknownLocaleError):
        return found[0]
    return f"{day}, " if found[2] else day


def _dictated_frequency(found: re.Match[str], language: Language) -> str:
    if found[2] in "kK" and re.search(r"[.,][0-9]{3}$", found[1]):  # 2,182 kHz has no decimals
        return f"{' '.join(re.sub('[.,]', '', found[1]))} {_words(language)['kilohertz']}"
    return f"{_digits(found[1], language)} {_words(language)['kilohertz' if found[2] in 'kK' else 'megahertz']}"


@from_languages
def _numbered_channel(language: Language) -> re.Pattern[str]:
    names = f"VHF|UHF|ch\\.?|{re.escape(_words(language)['channel'])}"
    return re.compile(rf"\b({names}) ?({_NUMBER}){_ENDS}", re.IGNORECASE)


def _dictated_numbered_channel(found: re.Match[str], language: Language) -> str:
    name = _words(language)["channel"] if found[1].lower().rstrip(".") == "ch" else found[1]
    return f"{name} {_digits(found[2], language)}"


@from_languages
def _directions() -> dict[str, str]:
    named = (one for folder in folders_in_use() for one in folder.about.compass.items())
    return {word.upper(): direction for direction, words in named for word in words}


@from_languages
def _chart_angle() -> re.Pattern[str]:
    """Such as 64°09.5'N. It needs minutes or decimals, since 270° S may be a bearing and 5°C is a temperature."""
    return re.compile(
        rf"""(?<![0-9])(?<![0-9][.,])(?=[0-9]+(?:[.,]|[°º]\ ?[0-9]))({_NUMBER})[°º]\ ?
        (?:({_NUMBER})['′’´]?\ ?(?:(?<![0-9])({_NUMBER})(?:["″”]|'')\ ?)?)?
        ({"|".join(map(re.escape, _directions()))})(?![^\W\d])(,?\ ?(?=[0-9]))?""",
        re.VERBOSE,
    )


def _dictated_angle(found: re.Match[str], language: Language) -> str:
    words = _words(language)
    parts = zip(found.groups(), ("degrees", "minutes", "seconds"), strict=False)
    angle = ", ".join(f"{_digits(number, language)} {words[unit]}" for number, unit in parts if number)
    return f"{angle} {words[_directions()[found[4]]]}{'' if found[5] is None else ', '}"


def _dictated_phone(number: str) -> str:
    """In its writer's groups, and in threes where those are long. A comma makes the voice pause."""
    groups = re.findall("[0-9]{1,4}(?![0-9])|[0-9]{3}", number)
    if sum(map(len, groups)) < _FEWEST_PHONE_DIGITS:
        return number
    return "+ " * number.startswith("+") + ", ".join(" ".join(group) for group in groups)
