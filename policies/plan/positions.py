"""Positions as mariners and operators write them. What could be read in two ways is refused."""

import re
import unicodedata

from policies.plan.findings import quoted

MAX_LENGTH = 100

_ADVICE = "write it like 64°09.0'N 021°51.0'W, or in decimal degrees like 64.15, -21.85"
_LIMITS = {"latitude": 90, "longitude": 180}
_DEGREE_DIGITS = {"latitude": 2, "longitude": 3}
_SPELLINGS = {
    ("latitude", "+"): "N NORTH NORD NORR NORÐUR LU",
    ("latitude", "-"): "S SOUTH SYD SØR SUÐUR LS",
    ("longitude", "+"): "E EAST Ø ØST Ö ÖST A AUSTUR BT",
    ("longitude", "-"): "W WEST V VEST VÄST VESTUR BB",
}
_HEMISPHERES = {word: meaning for meaning, words in _SPELLINGS.items() for word in words.split()}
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


def read_position(text: str) -> tuple[float, float]:
    """Latitude and longitude in degrees. Raises ValueError with the reason."""
    try:
        if len(text) > MAX_LENGTH:
            raise ValueError(f"it is too long; {_ADVICE}")
        plain = _plain(text)
        return _lettered(plain) if _WORD.search(plain) else _signed(plain)
    except ValueError as reason:
        raise ValueError(f"{quoted(text)} cannot be read as a position: {reason}") from None


def read_pair_or_position(text: str) -> tuple[float, float]:
    """Plans and commands take any two numbers with a comma between them for a pair, even `64,15`."""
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
        raise ValueError(f"the {name} {degrees:g} is not between -{_LIMITS[name]} and {_LIMITS[name]}")
    return degrees


def _written(degrees: float, digits: int, letters: str) -> str:
    whole, thousandths = divmod(round(abs(degrees) * 60_000), 60_000)
    minutes = re.sub("0{1,2}$", "", f"{thousandths / 1000:06.3f}")
    return f"{whole:0{digits}}°{minutes}'{letters[degrees < 0 and whole + thousandths > 0]}"


def _plain(text: str) -> str:
    visible = "".join(sign for sign in unicodedata.normalize("NFC", text) if unicodedata.category(sign) != "Cf")
    plain = " ".join(visible.translate(_PLAIN).replace("''", '"').upper().split()).strip("()[] ").removesuffix(".")
    return re.sub(r"""(?<=[0-9])([°'"])([.,][0-9]+)""", r"\2\1", plain)  # charts print 09'.5


def _lettered(text: str) -> tuple[float, float]:
    pieces = _WORD.split(_DECIMAL_COMMA.sub(".", text))
    words, angles = pieces[1::2], [re.sub("^ - | - $", "", piece).strip(" ,;/") for piece in pieces[::2]]
    if "O" in words:
        raise ValueError("O is east in some languages and west in others; write E or W")
    if unknown := [word for word in words if word not in _HEMISPHERES]:
        raise ValueError(f"{quoted(unknown[0])} is not N, S, E or W; {_ADVICE}")
    if sorted(_HEMISPHERES[word][0] for word in words) != list(_LIMITS):
        raise ValueError(f"it needs one of N and S, and one of E and W; {_ADVICE}")
    if bool(angles[0]) == bool(angles[2]) or not angles[1]:
        raise ValueError(f"put both letters before their numbers, or both after; {_ADVICE}")
    found = {}
    for word, angle in zip(words, filter(None, angles), strict=True):
        name, sign = _HEMISPHERES[word]
        if angle[0] in "+-" and angle[0] != sign:
            raise ValueError(f"the sign {angle[0]} and the letter {word} disagree; keep one")
        found[name] = _degrees(name, sign + _spaced(name, angle[angle[0] == sign :]))
    return found["latitude"], found["longitude"]


def _spaced(name: str, angle: str) -> str:
    """`6409.0` is `64 09.0`. Only the count of digits says where the degrees end."""
    if not re.fullmatch(r"[0-9]{4,}(\.[0-9]+)?", angle):
        return angle
    digits = _DEGREE_DIGITS[name]
    if not (match := re.fullmatch(rf"([0-9]{{{digits}}})([0-9]{{2}})?([0-9]{{2}}(?:\.[0-9]+)?)", angle)):
        raise ValueError(f"without spaces, a {name} needs {digits} digits of degrees and 2 of minutes")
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
            raise ValueError("add N or S, and E or W")
        return _degrees("latitude", north[0]), _degrees("longitude", east[0])
    raise ValueError(_ADVICE)


def _degrees(name: str, angle: str) -> float:
    if not (match := _ANGLE.fullmatch(angle)):
        raise ValueError(f"the {name} is not degrees, minutes and seconds in that order; {_ADVICE}")
    parts = [part for part in match.groups()[1:] if part]
    if any("." in part for part in parts[:-1]):
        raise ValueError(f"only the last number of the {name} can have decimals")
    for unit, part in zip(("minutes", "seconds"), parts[1:], strict=False):
        if float(part) >= 60:
            raise ValueError(f"the {name} has {part} {unit}, and they must be under 60")
    degrees = round(sum(float(part) / 60**place for place, part in enumerate(parts)), 7)
    return within_range(name, -degrees if match[1] == "-" and degrees else degrees)
