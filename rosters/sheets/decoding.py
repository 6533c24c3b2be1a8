"""Which letters a text file's bytes stand for."""

import codecs
import re
from itertools import islice

import charset_normalizer
import regex

from config.refusals import Invalid
from config.sentences import joined, sentence
from rosters.sheets.problems import Problem, RosterRefused, unreadable

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_WINDOWS = "cp1252"
_MAC_AND_DOS = ("mac_roman", "mac_iceland", "cp850", "cp861", "cp865")
_ACCENTED_WORD = re.compile(rb"(?<![A-Za-z])[A-Za-z]*+[\x80-\xff][A-Za-z\x80-\xff]*")
_UTF8_LETTER = re.compile(rb"\xc3[\x80-\xbf]")
_HOME_WORD = re.compile("[a-záéíóúýþæöðåäøüèô]+", re.IGNORECASE)
_GARBLED = regex.compile(
    r"""[\p{Cc}\ufffd]
    | \p{Ll}[^\P{Lu}A-Z] | [^\P{Ll}a-z]\p{Lu} | \p{Lu}[^\P{Lu}A-Z]\p{Ll}  # a capital inside a word
    | \p{L}[^\p{L}’´–—\xa0\xad]\p{L}                                     # a sign inside a word
    | [^\p{L}‘’´“”„«»–—…•·°§€£®\xa0\xad] | [ˆƒµªº]
    | [^\P{L}A-Za-z]{5}                                                  # another alphabet""",
    regex.VERBOSE,
)
_DOUBTFUL = regex.compile(r"[šžœÿŠŽŒŸ]|\P{L}\p{Ll}")


def decode(source: bytes, encoding: str | None) -> str:
    marked = next((name for mark, name in _MARKS if source.startswith(mark)), None)
    encoding = marked or encoding or _detect(source)
    try:
        text = source.decode(encoding)
    except UnicodeDecodeError as error:
        row = source[: error.start].decode(encoding, "replace").count("\n") + 1
        value = source[max(error.start - 15, 0) : error.end + 15].decode(encoding, "replace")
        message = sentence(
            "This is not {encoding} text. Save the file as CSV UTF-8, or name its encoding with --encoding",
            encoding=encoding,
        )
        raise RosterRefused([Problem(row, "", value, message)]) from None
    except (LookupError, ValueError):
        raise Invalid(
            "encoding",
            sentence("{encoding} is not a text encoding. Try utf-8 or windows-1252", encoding=repr(encoding)),
        ) from None
    if "\0" in text[:4096] and text[:4096].count("\0") > 8:
        raise unreadable(sentence("This is neither a CSV file nor an XLSX workbook"))
    return text.lstrip("\ufeff").rstrip("\x1a\0")


def _detect(source: bytes) -> str:
    start = source[:1024]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        source.decode("utf-8")
    except UnicodeDecodeError:
        # Part UTF-8 and part not: no code page reads both, so let decoding point at the row.
        return "utf-8" if _UTF8_LETTER.search(source) else _code_page(source)
    return "utf-8"


def _code_page(source: bytes) -> str:
    """Picks the code page that spells plausible words. Statistical detectors misread short lists of Nordic names."""
    words = list(dict.fromkeys(word[0] for word in islice(_ACCENTED_WORD.finditer(source), 5000)))
    windows = [word.decode(_WINDOWS, "replace") for word in words]
    garbled = [word for word in windows if _GARBLED.search(word)]
    doubtful = [word for word in windows if _DOUBTFUL.search(word)]
    if not garbled and not doubtful:
        return _WINDOWS
    readings = {tuple(word.decode(page) for word in words): page for page in _MAC_AND_DOS}
    rivals = [page for reading, page in readings.items() if all(map(_is_home_word, reading))]
    if not rivals and len(garbled) <= len(words) / 10:
        return _WINDOWS
    if len(rivals) == 1 and garbled:
        return rivals[0]
    word = words[windows.index((garbled or doubtful)[0])]
    guesses = rivals or [match.encoding for match in charset_normalizer.from_bytes(source[:65536])][:3]
    options = joined(
        ", ",
        (
            sentence("{encoding} reads {word}", encoding=page, word=repr(word[:40].decode(page, "replace")))
            for page in (_WINDOWS, *guesses)
        ),
    )
    message = sentence(
        "The encoding is unclear ({options}). Name it with --encoding, or save the file as CSV UTF-8", options=options
    )
    row = source.count(b"\n", 0, source.find(word)) + 1
    raise RosterRefused([Problem(row, "", word.decode(_WINDOWS, "replace"), message)])


def _is_home_word(word: str) -> bool:
    return bool(_HOME_WORD.fullmatch(word)) and not _GARBLED.search(word)
