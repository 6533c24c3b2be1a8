"""Positions as mariners and operators write them. What could be read in two ways is refused."""

import re
import unicodedata

from config.languages.in_use import folders_in_use, from_languages
from config.sentences import Words, joined, sentence
from policies.plan.findings import BadValue, quoted

MAX_LENGTH = 100

_ADVICE = sentence("write it like 64°09.0'N 021°51.0'W, or in decimal degrees like 64.15, -21.85")
_COORDINATES = {"latitude": sentence("the latitude"), "longitude": sentence("the longitude")}
_LIMITS = {"latitude": 90, "longitude": 180}
_DEGREE_DIGITS = {"latitude": 2, "longitude": 3}
_DIRECTIONS = {
    "north": ("latitude", "+"),
    "south": ("latitude", "-"),
    "east": ("longitude", "+"),
    "west": ("longitude", "-"),
}
_LOOKALIKES = {
    "°": "º˚",
    "'": "\u2032\u2019\u2018\u00b4`\u02b9\u02bc",
    '"': "″“”\u02ba",
    "-": "\u2212\u2013\u2014\u2011",
}
_PLAIN = str.maketrans({odd: plain for plain, odds in _LOOKALIKES.items() for odd in odds})

_WORD = re.compile(r"([^\W\d_]+)")
_NUMBER = r"([0-9]+(?:\.[0-9]+)?)"
_ANGLE = re.compile(rf"""([+-]?){_NUMBER}(?:(?: ?° ?|[ :-]){_NUMBER}(?:(?: ?' ?|[ :-]){_NUMBER}(?: ?")?| ?')?| ?°)?""")
_DECIMAL_COMMA = re.compile(r"(?<=[0-9]),(?=[0-9])")
_BETWEEN = re.compile(r" ?[,;/] ?| ")


class BadPosition(BadValue):
    def __init__(self, *clauses: Words) -> None:
        super().__init__("position", joined("; ", clauses))


def read_position(text: str) -> tuple[float, float]:
    """Returns the latitude and longitude in degrees, or raises `BadPosition` with the reason."""
    try:
        if len(text) > MAX_LENGTH:
            raise BadPosition(sentence("it is too long"), _ADVICE)
        plain = _plain(text)
        return _lettered(plain) if _WORD.search(plain) else _signed(plain)
    except BadPosition as fault:
        words = sentence("{text} cannot be read as a position: {reason}", text=quoted(text), reason=fault.words)
        raise BadPosition(words) from None


def read_pair_or_position(text: str) -> tuple[float, float]:
    """Like `read_position`, but any two numbers around a comma are a latitude and a longitude, even `64,15`."""
    try:
        latitude, longitude = map(float, text.split(","))
    except ValueError:
        return read_position(text)
    return within_range("latitude", latitude), within_range("longitude", longitude)


def in_degrees_and_minutes(latitude: float, longitude: float) -> str:
    """Such as `64°09.0'N 021°51.25'W`, to a thousandth of a minute, which is under two metres."""
    return f"{_written(latitude, 2, 'NS')} {_written(longitude, 3, 'EW')}"


def within_range(name: str, degrees: float) -> float:
    if not abs(degrees) <= _LIMITS[name]:
        raise BadPosition(
            sentence(
                "{coordinate} {degrees} is not between -{limit} and {limit}",
                coordinate=_COORDINATES[name],
                degrees=f"{degrees:g}",
                limit=_LIMITS[name],
            )
        )
    return degrees


def _written(degrees: float, digits: int, letters: str) -> str:
    whole, thousandths = divmod(round(abs(degrees) * 60_000), 60_000)
    minutes = re.sub("0{1,2}$", "", f"{thousandths / 1000:06.3f}")
    return f"{whole:0{digits}}°{minutes}'{letters[degrees < 0 and whole + thousandths > 0]}"


def _plain(text: str) -> str:
    visible = "".join(sign for sign in unicodedata.normalize("NFC", text) if unicodedata.category(sign) != "Cf")
    plain = " ".join(visible.translate(_PLAIN).replace("''", '"').upper().split()).strip("()[] ").removesuffix(".")
    return re.sub(r"""(?<=[0-9])([°'"])([.,][0-9]+)""", r"\2\1", plain)  # charts print 09'.5


@from_languages
def _hemispheres() -> dict[str, tuple[str, str]]:
    named = (one for folder in folders_in_use() for one in folder.about.compass.items())
    return {word.upper(): _DIRECTIONS[direction] for direction, words in named for word in words}


def _lettered(text: str) -> tuple[float, float]:
    pieces = _WORD.split(_DECIMAL_COMMA.sub(".", text))
    words, angles = pieces[1::2], [re.sub("^ - | - $", "", piece).strip(" ,;/") for piece in pieces[::2]]
    if "O" in words:
        raise BadPosition(sentence("O is east in some languages and west in others; write E or W"))
    if unknown := [word for word in words if word not in _hemispheres()]:
        raise BadPosition(sentence("{word} is not N, S, E or W", word=quoted(unknown[0])), _ADVICE)
    if sorted(_hemispheres()[word][0] for word in words) != list(_LIMITS):
        raise BadPosition(sentence("it needs one of N and S, and one of E and W"), _ADVICE)
    if bool(angles[0]) == bool(angles[2]) or not angles[1]:
        raise BadPosition(sentence("put both letters before their numbers, or both after"), _ADVICE)
    found = {}
    for word, angle in zip(words, filter(None, angles), strict=True):
        name, sign = _hemispheres()[word]
        if angle[0] in "+-" and angle[0] != sign:
            raise BadPosition(
                sentence("the sign {sign} and the letter {letter} disagree; keep one", sign=angle[0], letter=word)
            )
        found[name] = _degrees(name, sign + _spaced(name, angle[angle[0] == sign :]))
    return found["latitude"], found["longitude"]


def _spaced(name: str, angle: str) -> str:
    """`6409.0` is `64 09.0`. Only the count of digits says where the degrees end."""
    if not re.fullmatch(r"[0-9]{4,}(\.[0-9]+)?", angle):
        return angle
    digits = _DEGREE_DIGITS[name]
    if not (match := re.fullmatch(rf"([0-9]{{{digits}}})([0-9]{{2}})?([0-9]{{2}}(?:\.[0-9]+)?)", angle)):
        if name == "latitude":
            raise BadPosition(sentence("without spaces, a latitude needs 2 digits of degrees and 2 of minutes"))
        raise BadPosition(sentence("without spaces, a longitude needs 3 digits of degrees and 2 of minutes"))
    return " ".join(filter(None, match.groups()))


def _signed(text: str) -> tuple[float, float]:
    text = text if "." in text else _DECIMAL_COMMA.sub(".", text)
    for gap in _BETWEEN.finditer(text):
        north, east = _ANGLE.fullmatch(text[: gap.start()]), _ANGLE.fullmatch(text[gap.end() :])
        if not north or not east or north.lastindex != east.lastindex:
            continue
        # Without a sign, `64 09.5` may be a latitude alone, and `64 09 21 51` has most likely lost its W.
        may_be_one = gap[0] == " " and north[0].rstrip("°").lstrip("+-").isdigit() and not east[0].endswith("°")
        if (may_be_one and not east[1]) or (north[3] and not north[1] and not east[1]):
            raise BadPosition(sentence("add N or S, and E or W"))
        return _degrees("latitude", north[0]), _degrees("longitude", east[0])
    raise BadPosition(_ADVICE)


def _degrees(name: str, angle: str) -> float:
    coordinate = _COORDINATES[name]
    if not (match := _ANGLE.fullmatch(angle)):
        raise BadPosition(
            sentence("{coordinate} is not degrees, minutes and seconds in that order", coordinate=coordinate), _ADVICE
        )
    parts = [part for part in match.groups()[1:] if part]
    if any("." in part for part in parts[:-1]):
        raise BadPosition(sentence("only the last number of {coordinate} can have decimals", coordinate=coordinate))
    _, minutes, seconds, *_ = *parts, "0", "0"
    if float(minutes) >= 60:
        raise BadPosition(
            sentence(
                "{coordinate} has {minutes} minutes, and they must be under 60", coordinate=coordinate, minutes=minutes
            )
        )
    if float(seconds) >= 60:
        raise BadPosition(
            sentence(
                "{coordinate} has {seconds} seconds, and they must be under 60", coordinate=coordinate, seconds=seconds
            )
        )
    degrees = round(sum(float(part) / 60**place for place, part in enumerate(parts)), 7)
    return within_range(name, -degrees if match[1] == "-" and degrees else degrees)
