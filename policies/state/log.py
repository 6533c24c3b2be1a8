"""An entry in an incident's log, or in the site's audit log."""

from typing import Literal

from msgspec import Struct
from msgspec.structs import replace

from config.sentences import Sentence, Words, sentence

Level = Literal["personal", "unit", "incident"]


class Details(Struct, frozen=True, omit_defaults=True):
    said: Sentence | None = None  # the start of the text, where that is Tocsin's own words
    # Of a coordinator's own entry.
    level: Level | None = None
    unit: str = ""
    why: str = ""
    happened_at: float | None = None  # if it was written afterwards
    corrects: int | None = None
    # Of the audit log's entry for an activation.
    incident: str = ""
    # Of the entry that records the removal of names: a digest of each earlier entry as it reads afterwards.
    seals: tuple[str, ...] = ()


class LogEntry(Struct):
    seq: int
    at: float
    kind: str
    actor: str
    text: str
    details: Details | None = None
    hash: str = ""  # known once it is stored


def with_source(news: Words, source: Words) -> Sentence:
    """Adds how an answer or a status reached us, such as "(SMS)"."""
    return sentence("{news} ({source})", news=news, source=source)


def new_entry(
    seq: int, at: float, kind: str, actor: str, words: Words, details: Details | None = None, quote: str = ""
) -> LogEntry:
    if isinstance(words, Sentence):
        details = replace(details, said=words) if details else Details(words)
    return LogEntry(seq, at, kind, actor, f"{words}{quote}", details)
