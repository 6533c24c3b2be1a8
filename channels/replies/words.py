"""Splitting a text into words, numbers and signs, each in one spelling whatever the keyboard."""

import re
import unicodedata
from contextlib import suppress
from itertools import pairwise

from channels.replies.listings import entries, expanded
from config.languages import from_languages

PAUSE = "."
DASH = "-"
QUESTION = "?"
QUOTE = '"'

_PLAIN_LETTERS = str.maketrans({"æ": "ae", "ø": "o", "ð": "d", "þ": "th"})
_SIGNS = (
    dict.fromkeys(".,;:!()[]*_|=·•。、", PAUSE)
    | dict.fromkeys("-‐‑‒–—―−", DASH)
    | dict.fromkeys("?¿؟‽❓❔", QUESTION)
    | dict.fromkeys('"“”„‟«»‹›「」', QUOTE)
)
_UNSEEN = re.compile("[\u00ad\u200b-\u200f\u202a-\u202c\u2060\u20e3\ufe0e\ufe0f\ufeff\U0001f3fb-\U0001f3ff♀♂]")
_APOSTROPHE = re.compile(r"(?<=[^\W\d])['’‘`´ʼ](?=[^\W\d])")
_HYPHEN = re.compile(r"(?<=[^\W\d])-(?=[^\W\d])")
_DRAWN_OUT = re.compile(r"(.)\1{2,}")
_TOKEN = re.compile(
    r"""
      (?<![\w.+-]) [\w.+-]{1,64} @ [\w-]+ \. [\w.-]+    # an email address
    | (?: https?:// | www\. ) \S+
    | [:;] -? [()/\\|DP] (?!\w)                         # an emoticon
    | (?<!\S) [-−] 1 (?![0-9])                          # a vote against
    | [0-9]{1,2} [:.] [0-9]{2} (?![0-9])
    | [0-9]{1,2} \. [0-9] (?![0-9])
    | [0-9] , 5 (?![0-9])
    | [0-9] (?: , [27]5 | [/⁄] [24] ) (?= \s? [^\W\d] )
    | [0-9]+
    | (?![EHMTehmt]) [A-Za-z] [0-9]{2,}                 # a ref, but not the end of "1h30"
    | [^\W\d_]+ (?: ' [^\W\d_]+ )*
    | \S
    """,
    re.VERBOSE,
)


def lines_of(text: str) -> list[list[str]]:
    """Return the words of each line."""
    if not text.isascii():
        text = _repaired(text)
    text = _HYPHEN.sub(" ", _APOSTROPHE.sub("'", text))
    return [_respelled([_spelling(typed) for typed in _TOKEN.findall(line)]) for line in text.splitlines()]


def words_of(phrase: str) -> list[str]:
    return [word for line in lines_of(phrase) for word in line]


def is_digits(word: str) -> bool:
    return word.isascii() and word.isdigit()


@from_languages
def _usual_spellings() -> dict[str, list[str]]:
    return {typed: usual.split() for usual, listing in entries("spellings") for typed in expanded(listing)}


@from_languages
def _accent_matters() -> frozenset[str]:
    """Return the words that would be other words without their accents."""
    return frozenset(word for _, listing in entries("accents") for word in expanded(listing))


def _repaired(text: str) -> str:
    with suppress(UnicodeError):  # Some gateways pass on UTF-8 as if it were Windows-1252: "JÃ¡".
        text = text.encode("cp1252").decode()
    # Left to NFKC, an accent typed as an apostrophe would become a space and "1½" would become "11⁄2".
    return unicodedata.normalize("NFKC", _UNSEEN.sub("", text).replace("´", "'").replace("½", " ½"))


def _respelled(typed: list[str]) -> list[str]:
    """Write out contractions and texting forms, so that "can't" is "can not"."""
    words: list[str] = []
    usual = _usual_spellings()
    for word, following in pairwise([*typed, ""]):
        bare = word.replace("'", "") or word
        # A listed pair respells its first word: "ill" is "I will" before "be".
        words += usual.get(f"{word} {following}") or usual.get(word) or usual.get(bare) or [bare]
    return words


def _spelling(typed: str) -> str:
    word = typed.lower()
    if not word.replace("'", "").isalpha():
        return _SIGNS.get(word, word)
    if len(word) > 3:
        word = _DRAWN_OUT.sub(r"\1", word)
    if word.isascii() or word in _accent_matters():
        return word
    letters = unicodedata.normalize("NFD", word.translate(_PLAIN_LETTERS))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))
