"""Telling a person's own words from the signature under them."""

import re
from collections.abc import Sequence

from channels.replies.typos import is_mistyped_refusal
from channels.replies.vocabulary import SENTENCE_OPENERS, SIGNATURE_LABELS, SIGNATURE_LINKS, Kind, Vocabulary
from channels.replies.words import DASH, PAUSE, Token, is_digits, lines_of

_END_OF_LINE = Token(PAUSE, "\n")
_SEPARATORS = frozenset({PAUSE, DASH, "/", "+", "#", "&", "~"})
_BEFORE_A_NAME = frozenset({DASH, "/", "~"})
_MOST_NAMES = 6
_PHONE_DIGITS = 7
_LONGEST_ACRONYM = 4
_ADDRESS = re.compile(r"[^@]+@.+|https?://.+|www\..+")
_VERB = re.compile(r".{4,}(?:ing|ed)")


def own_words(text: str, vocabulary: Vocabulary) -> list[Token]:
    """Return the text without its signature, with a pause ending each line."""
    own: list[Token] = []
    for line in lines_of(text):
        if not (own and _is_signature(line, vocabulary, after=own)):
            own += [*_before_sign_off(line, vocabulary, after=own), _END_OF_LINE]
    return own


def _before_sign_off(line: Sequence[Token], vocabulary: Vocabulary, *, after: Sequence[Token]) -> Sequence[Token]:
    words = [token.word for token in line]
    for place in range(1, len(line)):
        signs_off = vocabulary.at(words, place)[0] is Kind.SIGN_OFF
        signs = words[place] in _BEFORE_A_NAME and len(line) - place in (2, 3) and "".join(words[place + 1 :]).isalpha()
        if signs_off or signs:
            return line[:place] if _is_signature(line[place:], vocabulary, after=[*after, *line[:place]]) else line
    return line


def _is_signature(line: Sequence[Token], vocabulary: Vocabulary, *, after: Sequence[Token]) -> bool:
    """Whether the line holds only sign-offs, names, labelled numbers ("Unit 2") and ways to reach someone."""
    words = [token.word for token in line] + [PAUSE]
    has_phone = sum(len(word) for word in words if is_digits(word)) >= _PHONE_DIGITS
    names: list[str] = []
    labelled = marked = False
    place = 0
    while place < len(line):
        word, typed = line[place]
        kind, end = vocabulary.at(words, place)
        if kind is Kind.SIGN_OFF or (word in SIGNATURE_LABELS and end <= place + 1):
            labelled = kind is not Kind.SIGN_OFF
            marked = marked or not labelled
        elif word in _SEPARATORS or _ADDRESS.fullmatch(word):
            labelled = labelled and typed not in ",;!"
            marked = marked or word not in _SEPARATORS
        elif word.isalnum() and not word.isalpha():
            if not (labelled or (has_phone and is_digits(word) and (place > 0 or len(word) > 1))):
                return False
            labelled, marked = False, True
        elif kind is None and _is_name(word, typed) and (names or word not in SENTENCE_OPENERS):
            names.append(typed)
            labelled = False
        elif not (word in SIGNATURE_LINKS and (names or labelled or marked)):
            return False
        place = max(end, place + 1)
    # Phones capitalise each line, so one word may be a name or a reason: "Ok" and "Tenerife" is no yes.
    if not marked and len(names) < 2 and _is_mere_assent(after, vocabulary):
        return False
    return len(names) <= _MOST_NAMES and sum(name.isupper() for name in names) <= 1


def _is_mere_assent(own: Sequence[Token], vocabulary: Vocabulary) -> bool:
    words = [token.word for token in own] + [PAUSE]
    kinds = {vocabulary.at(words, place)[0] for place in range(len(own))}
    return Kind.ASSENT in kinds and not (kinds & {Kind.YES, Kind.COMING, Kind.ARRIVED} or "1" in words)


def _is_name(word: str, typed: str) -> bool:
    if not (word.isascii() and word.isalpha()) or typed.islower() or _VERB.fullmatch(word):
        return False
    return (not typed.isupper() or len(typed) <= _LONGEST_ACRONYM) and not is_mistyped_refusal(word)
