"""Finding names, numbers and addresses in free text, and in records from before people were stored as fields."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import lru_cache

import phonenumbers

REMOVED = "[removed]"

Name = tuple[str, ...]

_WORD = re.compile(r"(?:[^\W_]|[\u0300-\u036f])+")
_EMAIL = re.compile(r"\w[\w.+'-]{0,63}@[\w-]+(?:\.[\w-]+)+")
_DATE_TIME_OR_COORDINATE = r"\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{4}|\d\d?:\d\d|\d{1,3}\.\d{4,}"
_DIGITS = re.compile(
    rf"(?<!\d)(?:(?P<other>{_DATE_TIME_OR_COORDINATE})(?![.-]?\d)"
    r"|\(?\+?\d(?:[\s()./\u2010-\u2015-]{0,3}\d(?!\d?:\d\d\b)){4,})"
)
_LONGEST_NAME = 8  # words
_SHORTEST_NUMBER = 7  # digits, of a number that is not known
_SHORTEST_ADDRESS = 4  # a shorter one cannot be told from a count
_TOKEN = re.compile(r"\w+(?:[.+-]+\w+)*")
_IN_SMS = str.maketrans({"þ": "th", "ð": "d", "æ": "ae", "ø": "o", "ł": "l", "đ": "d"})


class Patterns:
    """`names` maps a whole name to what replaces it, or to None to keep it. `parts` are just removed.

    With `strangers`, every phone number and mail address goes, and not only those among `addresses`.
    """

    def __init__(
        self, names: Mapping[Name, str | None], parts: Iterable[str], addresses: Iterable[str], strangers: bool
    ) -> None:
        self._names, self._strangers = names, strangers
        self._parts = {part for part in parts if part.isalpha() and len(part) > 1}
        self._addresses = {one.casefold() for one in addresses if len(one) >= _SHORTEST_ADDRESS}
        self._numbers = {_national(one) for one in self._addresses if one.startswith("+")}
        self._lengths = set(map(len, self._numbers))
        self._first_words = {name[0] for name in names if name}

    def __call__(self, text: str) -> str:
        text = _DIGITS.sub(self._number, _TOKEN.sub(self._token, _EMAIL.sub(self._email, text)))
        found = list(_WORD.finditer(text))
        words, pieces, kept_from, index = [_folded(word[0]) for word in found], [], 0, 0
        while index < len(found):
            length, alias = self._name_at(words[index : index + _LONGEST_NAME], found[index][0])
            if alias:
                pieces += [text[kept_from : found[index].start()], alias]
                kept_from = found[index + length - 1].end()
            index += length
        return "".join(pieces) + text[kept_from:]

    def _email(self, found: re.Match[str]) -> str:
        return REMOVED if self._strangers else self._token(found)

    def _token(self, found: re.Match[str]) -> str:
        return REMOVED if found[0].casefold() in self._addresses else found[0]

    def _number(self, found: re.Match[str]) -> str:
        digits = "".join(filter(str.isdigit, found[0]))
        runs = (digits[start : start + length] for length in self._lengths for start in range(len(digits)))
        is_number = self._strangers and not found["other"] and len(digits) >= _SHORTEST_NUMBER
        if not is_number and self._numbers.isdisjoint(runs):
            return found[0]
        return f"({REMOVED}" if found[0].startswith("(") and ")" not in found[0] else REMOVED

    def _name_at(self, words: list[str], written: str) -> tuple[int, str | None]:
        first = words[0]
        may_be_name = len(first) > 2 or not written.islower()  # "Bo" is a name, and "bo" seldom is
        for length in range(len(words), 0, -1) if first in self._first_words else ():
            *start, last = words[:length]
            for name in ((*start, last), (*start, last.removesuffix("s"))):
                if name in self._names and (length > 1 or may_be_name):
                    return length, self._names[name]
        is_part = first in self._parts or (first.removesuffix("s") in self._parts and not written.islower())
        return 1, REMOVED if is_part and may_be_name else None


def words_of(text: str) -> Name:
    return tuple(map(_folded, _WORD.findall(text)))


@lru_cache(maxsize=4096)
def _folded(word: str) -> str:
    """Without case or accents, as an SMS may have spelt it."""
    letters = unicodedata.normalize("NFKD", word.casefold().translate(_IN_SMS))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def _national(phone: str) -> str:
    """The digits that every way of writing the number has."""
    with suppress(phonenumbers.NumberParseException):
        return str(phonenumbers.parse(phone).national_number)
    return phone[1:]
