"""The scalar types of a plan. Each reads the text that a planner writes, and its own JSON form."""

import re
import unicodedata
from datetime import time
from functools import cache
from typing import Annotated, Any, Literal
from zoneinfo import available_timezones

from pydantic import AfterValidator, BeforeValidator, Field, PlainSerializer, TypeAdapter, ValidationInfo

from config.languages import LANGUAGES, Language, language_named
from config.languages.fields import ListsLanguages
from config.sentences import joined, sentence
from policies.plan.durations import LONGEST, parse_duration
from policies.plan.findings import BadValue, described, listed, nearest, quoted
from policies.plan.positions import read_pair_or_position

MAX_NEED = 100_000
NEED_BY_RULE = "To give a role another need, give it a call-out rule of its own, like {roles: [boat], need: 8}"

# Leaves out what MQTT topics and URL paths give a meaning to: / + # $ ? % and spaces.
_ID = re.compile(r"[^\W_][\w.-]{0,63}")
CLOCK_TIME = re.compile(r"([01]?[0-9]|2[0-3])[:.]([0-5][0-9])")
_DAY = re.compile(r"((?:1st|2nd|3rd|4th|last) )?(mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?")


def is_id(text: str) -> bool:
    return _ID.fullmatch(text) is not None


def _id(text: str) -> str:
    if is_id(text):
        return text
    advice = "write several as a list, like [a, b]" if "," in text else "use up to 64 letters, digits, - _ and ."
    raise ValueError(f"{quoted(text)} cannot be an id; {advice}")


def _text(text: str) -> str:
    for character in text:
        if character not in "\n\t" and (unicodedata.category(character) in ("Cc", "Cs") or character in "\ufffe\uffff"):
            raise ValueError(f"the text holds the control character {character!r}; remove it")
    if not text.strip():
        raise ValueError("the text is empty")
    return unicodedata.normalize("NFC", text.strip())


def _one_line(text: str) -> str:
    return " ".join(text.split())


def _one_or_many(value: Any) -> Any:
    if isinstance(value, str):
        return [value] if value else []
    return value


def _without_repeats(values: tuple[Any, ...]) -> tuple[Any, ...]:
    return tuple(dict.fromkeys(values))


def _lower_case(value: Any) -> Any:
    return value.lower() if isinstance(value, str) else value


def _order(value: Any) -> Any:
    return re.sub("^stand[ _]?by$", "stand-by", value.lower()) if isinstance(value, str) else value


def _not_yes_or_no(place: str) -> str:
    if place.lower() in ("yes", "no", "true", "false", "on", "off"):
        raise ValueError(f"{quoted(place)} is not a place; write none for no place, or leave go_to out for the usual")
    return place


def _single(value: Any, wanted: str) -> str:
    if isinstance(value, list | dict):
        raise ValueError(f"found {described(value)}, but expected {wanted}")
    return str(value)


def _seconds(value: Any) -> Any:
    """Reads a duration. YAML gives only text, so a number here is seconds from a stored plan."""
    if isinstance(value, list | dict):
        raise ValueError("expected one duration, like 90s, 2m or 1h30m")
    return parse_duration(value) if isinstance(value, str) else value


def _not_zero(seconds: float) -> float:
    if not seconds:
        raise ValueError("the time must be longer than zero")
    return seconds


def _within(value: Any) -> Any:
    if _lower_case(value) == "any":
        return "any"
    if isinstance(value, str) and not any(map(str.isdigit, value)):
        raise ValueError(f"{quoted(value)} is not a duration; write it like 90s, 2m or 1h30m, or 'any' for no limit")
    return _INTERVAL.validate_python(value)


def _clock_time(value: Any) -> time:
    if isinstance(value, time):
        return value
    if match := CLOCK_TIME.fullmatch(_single(value, "a time of day, like 06:30")):
        return time(int(match[1]), int(match[2]))
    raise ValueError(f"{quoted(str(value))} is not a time of day; write HH:MM, from 00:00 to 23:59")


def _day(text: str) -> str:
    if match := _DAY.fullmatch(" ".join(text.lower().split())):
        return f"{match[1] or ''}{match[2][:3]}"
    raise ValueError(f"{quoted(text)} is not a day; write a weekday like tue, or one of the month like 1st tue")


def _need(value: Any) -> int | str:
    written = _single(value, f"one number, or 'all'. {NEED_BY_RULE}").lower()
    if written == "all":
        return written
    if re.fullmatch("[0-9]{1,9}", written) and 1 <= int(written) <= MAX_NEED:
        return int(written)
    raise ValueError(f"{quoted(str(value))} is neither a whole number from 1 to {MAX_NEED:,} nor 'all'")


def _decimal_point(value: Any) -> Any:
    return value.replace(",", ".") if isinstance(value, str) else value


def _position(value: Any) -> tuple[float, float]:
    if isinstance(value, str):
        return read_pair_or_position(value)
    if isinstance(value, list | tuple) and len(value) == 2 and all(isinstance(one, str | float | int) for one in value):
        return read_pair_or_position(", ".join(map(str, value)))
    raise ValueError("write [latitude, longitude] with decimal points, or text like 64 09.0N 021 51.0W")


def _pair(value: Any) -> Any:
    if not isinstance(value, list | tuple) or len(value) != 2 or value[0] == value[1]:
        raise ValueError("name exactly two different radio channels, like [tetra-1, vhf-16]")
    return value


def _language(value: Any, given: ValidationInfo) -> Language:
    if given.mode == "json":  # a stored plan, which must still call out if its language's folder has gone
        return str(value)
    if language := language_named(_single(value, "one language")):
        return language
    raise ValueError(f"Tocsin does not speak {quoted(str(value))}. Allowed: {listed(LANGUAGES)}")


@cache
def _zones() -> dict[str, str]:
    # "localtime" would mean another zone on each machine.
    return {zone.casefold(): zone for zone in available_timezones() - {"localtime"}}


def time_zone_named(name: str) -> str:
    if zone := _zones().get(name.casefold()):
        return zone
    match = nearest(name, _zones().values())
    advice = (
        sentence("Did you mean {name}?", name=repr(match)) if match else sentence("Write it like Atlantic/Reykjavik")
    )
    raise BadValue("timezone", joined(". ", [sentence("unknown time zone {zone}", zone=quoted(name)), advice]))


def _cap_sender(name: str) -> str:
    if any(sign.isspace() or sign in ",<&" for sign in name):
        raise ValueError("CAP allows no space, comma, < or & in a sender. Write it like harbour@example.org")
    return name


ANY_CASE = BeforeValidator(_lower_case)
ORDER_SPELLINGS = BeforeValidator(_order)
NOT_YES_OR_NO = AfterValidator(_not_yes_or_no)
ONE_OR_MANY = BeforeValidator(_one_or_many)
NO_REPEATS = AfterValidator(_without_repeats)

Id = Annotated[str, AfterValidator(_id)]
Ids = Annotated[tuple[Id, ...], ONE_OR_MANY, NO_REPEATS]
IdPair = Annotated[tuple[Id, Id], BeforeValidator(_pair)]
Text = Annotated[str, AfterValidator(_text)]
Texts = Annotated[tuple[Text, ...], ONE_OR_MANY]
Line = Annotated[Text, AfterValidator(_one_line)]
CapSender = Annotated[Text, AfterValidator(_cap_sender)]
Duration = Annotated[float, Field(ge=0, le=LONGEST), BeforeValidator(_seconds)]
Interval = Annotated[Duration, AfterValidator(_not_zero)]
_INTERVAL: TypeAdapter[float] = TypeAdapter(Interval)
Within = Annotated[Interval | Literal["any"], BeforeValidator(_within)]
ClockTime = Annotated[time, BeforeValidator(_clock_time), PlainSerializer(lambda at: f"{at:%H:%M}", when_used="json")]
ClockTimes = Annotated[tuple[ClockTime, ...], ONE_OR_MANY, NO_REPEATS]
Day = Annotated[str, AfterValidator(_day)]
Need = Annotated[int | Literal["all"], BeforeValidator(_need)]
Megahertz = Annotated[float, Field(gt=0, allow_inf_nan=False), BeforeValidator(_decimal_point)]
Position = Annotated[tuple[float, float], BeforeValidator(_position)]
LanguageCode = Annotated[Language, BeforeValidator(_language), ListsLanguages()]
TimeZone = Annotated[str, AfterValidator(time_zone_named)]
