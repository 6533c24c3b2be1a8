"""One language's folder. Each file is read when it is first needed, since most commands need few of them."""

import codecs
import re
import tomllib
import unicodedata
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import Any, Literal, TypeVar

import msgspec
from msgspec import Struct

from config.refusals import Invalid

T = TypeVar("T")

ABOUT, PHRASES, SHEETS, SAYINGS, CATALOGUE = (
    "language.toml",
    "phrases.toml",
    "sheets.toml",
    "sayings.toml",
    "console.po",
)
MAIL_WORDS = "mail.toml"
DUTY_WORDS = "duty.toml"
REPLIES = re.compile(r"replies(\.\w+)?\.toml")  # long lists may be split, as in replies.time.toml
CODE = re.compile("[a-z]{2,3}")
LARGEST_FILE = 1_000_000

Direction = Literal["north", "south", "east", "west"]


class BadLanguageFile(Invalid):
    def __init__(self, path: Path, cause: str) -> None:
        super().__init__("language_folders", f"{path}: {cause}")


class About(Struct, frozen=True, forbid_unknown_fields=True):
    name: str = ""
    other_names: list[str] = []
    locale: str = ""
    calling_codes: list[str] = []
    spelling_alphabet: list[str] = []  # A to Z
    dictation: dict[str, str] = {}
    voices: dict[str, str] = {}  # by provider
    compass: dict[Direction, list[str]] = {}
    inviting: dict[Literal["verbs", "links"], list[str]] = {}


class SheetWords(Struct, frozen=True, forbid_unknown_fields=True):
    nothing: list[str] = []
    ticks: list[str] = []
    headers: dict[str, list[str]] = {}
    loose_headers: dict[str, list[str]] = {}
    hints: dict[str, list[str]] = {}


class DutyWords(Struct, frozen=True, forbid_unknown_fields=True):
    cancels: list[str] = []
    excuses: list[str] = []
    stands_in: list[str] = []
    replaced_by: list[str] = []
    doubts: list[str] = []
    duty: list[str] = []
    fillers: list[str] = []
    day: list[str] = []
    night: list[str] = []
    marks: list[str] = []
    off: list[str] = []
    totals: list[str] = []
    dates: list[str] = []
    starts: list[str] = []
    ends: list[str] = []
    weeks: list[str] = []
    hours: list[str] = []
    weekends: list[str] = []


class MailWords(Struct, frozen=True, forbid_unknown_fields=True):
    greetings: list[str] = []
    greeted: list[str] = []
    sign_offs: list[str] = []
    sent_from: list[str] = []
    postscripts: list[str] = []
    about_the_mail: list[str] = []
    small_print: list[str] = []
    wrote: list[str] = []
    automatic_subjects: list[str] = []


class Listing(Struct, frozen=True):
    """The reply words under one key of one file."""

    file: Path
    section: str
    key: str
    words: str


class LanguageFolder:
    """A file that is missing counts as empty."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.code = path.name

    @cached_property
    def about(self) -> About:
        return _converted(self.path / ABOUT, About)

    @cached_property
    def phrases(self) -> dict[str, str]:
        """By `section.name`."""
        return dict(_texts(self.path / PHRASES, _table(self.path / PHRASES)))

    @cached_property
    def replies(self) -> list[Listing]:
        files = sorted(file for file in self.path.iterdir() if REPLIES.fullmatch(file.name))
        return [
            Listing(file, key.partition(".")[0], key.partition(".")[2], words)
            for file in files
            for key, words in _texts(file, _table(file))
        ]

    @cached_property
    def sheets(self) -> SheetWords:
        return _converted(self.path / SHEETS, SheetWords)

    @cached_property
    def duty(self) -> DutyWords:
        return _converted(self.path / DUTY_WORDS, DutyWords)

    @cached_property
    def mail(self) -> MailWords:
        return _converted(self.path / MAIL_WORDS, MailWords)

    @cached_property
    def sayings(self) -> dict[str, list[str]]:
        return _converted(self.path / SAYINGS, dict[str, list[str]])

    @cached_property
    def catalogue(self) -> str:
        return _text(self.path / CATALOGUE)


def _text(file: Path) -> str:
    try:
        with file.open("rb") as opened:
            content = opened.read(LARGEST_FILE + 1)
    except OSError as error:
        if isinstance(error, FileNotFoundError) and not file.is_symlink():
            return ""
        raise BadLanguageFile(file, f"cannot be read: {error.strerror}") from None
    if len(content) > LARGEST_FILE:
        raise BadLanguageFile(file, "is over the limit of 1 MB")
    is_utf16 = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = content.decode("utf-16" if is_utf16 else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise BadLanguageFile(file, f"line {line} is not UTF-8 text. Save the file again as UTF-8") from None
    if "\0" in text or "\ufffd" in text or re.search("Ã[\x80-\xbf†…„–˜ž“œŸ]", text):
        raise BadLanguageFile(file, "its letters were damaged by a wrong encoding. Save the original as UTF-8")
    return unicodedata.normalize("NFC", re.sub("\r\n?", "\n", text).rstrip("\x1a"))


def _table(file: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(_text(file))
    except tomllib.TOMLDecodeError as error:
        raise BadLanguageFile(file, f"is not valid TOML: {error}") from None


def _converted(file: Path, shape: type[T]) -> T:
    try:
        return msgspec.convert(_table(file), shape)
    except msgspec.ValidationError as error:
        raise BadLanguageFile(file, str(error).replace("$.", "")) from None


def _texts(file: Path, table: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    for name, entry in table.items():
        if isinstance(entry, dict):
            yield from _texts(file, entry, f"{prefix}{name}.")
        elif isinstance(entry, str):
            yield prefix + name, entry
        else:
            raise BadLanguageFile(file, f"{prefix}{name} must be one text, in quotes")
