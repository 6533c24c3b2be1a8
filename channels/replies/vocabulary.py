"""The words of every language, from the files in languages/. All of them apply to everyone."""

import re
import tomllib
from collections.abc import Iterator
from enum import StrEnum, auto
from importlib.resources import files
from itertools import product

from channels.replies.phrases import Phrase, Phrases
from channels.replies.words import words_of


class Kind(StrEnum):
    """What a phrase says. One that is listed under two kinds has the later, more cautious one."""

    ARRIVED = auto()
    COMING = auto()
    YES = auto()
    ARRIVING = auto()  # "ETA": coming, but only with a time
    ASSENT = auto()
    ALL_WELL = auto()
    ACKNOWLEDGE = auto()
    SIGN_OFF = auto()
    FILLER = auto()
    SOON = auto()  # harmless, but whoever is there "soon" has not arrived
    LIMITED = auto()
    DECLINED = auto()
    NEED_HELP = auto()
    AUTOMATIC = auto()
    EXCUSE = auto()  # spoils a yes and supports a no
    UNTIL = auto()  # spoils a yes, and a no that gives no reason: "can't come until 5"
    CONTRAST = auto()
    NEGATION = auto()
    DOUBT = auto()  # spoils both
    # These are found in a text, and never listed.
    DURATION = auto()
    CLOCK = auto()
    NUMBER = auto()
    QUESTION = auto()
    PAUSE = auto()
    UNKNOWN = auto()


LANGUAGES = {
    file.name.removesuffix(".toml"): tomllib.loads(file.read_text(encoding="utf-8"))
    for file in sorted((files("channels.replies") / "languages").iterdir(), key=lambda file: file.name)
    if file.name.endswith(".toml")
}
_DOUBLED_VOWELS = str.maketrans({"å": "aa", "ä": "ae", "ö": "oe", "ø": "oe"})


def spelled_out(listing: str) -> Iterator[Phrase]:
    """Yield every phrase in a listing such as "yes, {i am|} coming", also as typed without Nordic letters."""
    for pattern in listing.split(","):
        for parts in product(*(part.split("|") for part in re.split("[{}]", pattern))):
            text = "".join(parts)
            for spelling in {text, text.translate(_DOUBLED_VOWELS)}:
                if phrase := tuple(words_of(spelling)):
                    yield phrase


def _listed(section: str, key: str) -> Iterator[Phrase]:
    for language in LANGUAGES.values():
        yield from spelled_out(language[section].get(key, ""))


def time_words(key: str) -> Phrases[bool]:
    return Phrases(dict.fromkeys(_listed("time", key), True))


def amounts(section: str) -> Phrases[int]:
    listings = (entry for language in LANGUAGES.values() for entry in language[section].items())
    return Phrases({phrase: int(amount) for amount, listing in listings for phrase in spelled_out(listing)})


Vocabulary = Phrases[Kind]

BUILT_IN: Vocabulary = Phrases({phrase: kind for kind in Kind for phrase in _listed("phrases", kind)})
SIGNATURE_LABELS = frozenset(word for phrase in _listed("signature", "labels") for word in phrase)
SIGNATURE_LINKS = frozenset(word for phrase in _listed("signature", "links") for word in phrase)
SENTENCE_OPENERS = frozenset(word for phrase in _listed("signature", "openers") for word in phrase)
