"""Telling a person's own words from the signature under them."""

import re
from collections.abc import Sequence

from channels.replies.vocabulary import SIGNATURE_LABELS, SIGNATURE_LINKS, Kind, Vocabulary
from channels.replies.words import DASH, PAUSE, Token, is_digits, lines_of

_END_OF_LINE = Token(PAUSE, "\n")
_SEPARATORS = frozenset({PAUSE, DASH, "/", "+", "#", "&", "~"})
_MOST_NAMES = 6
_PHONE_DIGITS = 7
_LONGEST_ACRONYM = 4
_ADDRESS = re.compile(r"[^@]+@.+|https?://.+|www\..+")
_VERB = re.compile(r".{4,}(?:ing|ed)")


def own_words(text: str, vocabulary: Vocabulary) -> list[Token]:
    """Return the text without its signature, with a pause ending each line."""
    own: list[Token] = []
    for line in lines_of(text):
        if not (own and _is_signature(line, vocabulary)):
            own += [*_before_sign_off(line, vocabulary), _END_OF_LINE]
    return own


def _before_sign_off(line: Sequence[Token], vocabulary: Vocabulary) -> Sequence[Token]:
    words = [token.word for token in line]
    for place in range(1, len(line)):
        if vocabulary.at(words, place)[0] is Kind.SIGN_OFF:
            return line[:place] if _is_signature(line[place:], vocabulary) else line
    return line


def _is_signature(line: Sequence[Token], vocabulary: Vocabulary) -> bool:
    """Whether the line holds only sign-offs, names, labelled numbers ("Unit 2") and ways to reach someone."""
    words = [token.word for token in line] + [PAUSE]
    has_phone = sum(len(word) for word in words if is_digits(word)) >= _PHONE_DIGITS
    names: list[str] = []
    labelled = False
    place = 0
    while place < len(line):
        word, typed = line[place]
        kind, end = vocabulary.at(words, place)
        if kind is Kind.SIGN_OFF or (word in SIGNATURE_LABELS and end <= place + 1):
            labelled = kind is not Kind.SIGN_OFF
        elif word in _SEPARATORS or _ADDRESS.fullmatch(word):
            labelled = labelled and typed not in ",;!"
        elif word.isalnum() and not word.isalpha():
            if not (labelled or (has_phone and is_digits(word) and (place > 0 or len(word) > 1))):
                return False
            labelled = False
        elif kind is None and _is_name(word, typed):
            names.append(typed)
            labelled = False
        elif not (word in SIGNATURE_LINKS and place > 0):
            return False
        place = max(end, place + 1)
    return len(names) <= _MOST_NAMES and sum(name.isupper() for name in names) <= 1


def _is_name(word: str, typed: str) -> bool:
    if not (word.isascii() and word.isalpha()) or typed.islower() or _VERB.fullmatch(word):
        return False
    return not typed.isupper() or len(typed) <= _LONGEST_ACRONYM
