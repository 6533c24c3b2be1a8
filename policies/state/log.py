"""An entry in an incident's log, or in the site's audit log."""

from typing import Literal

from msgspec import Struct
from msgspec.structs import replace

from config.sentences import Sentence, Words, sentence

Level = Literal["personal", "unit", "incident"]


class Details(Struct, frozen=True, omit_defaults=True):
    said: Sentence | None = None  # the start of the text, where that is Tocsin's own words
    by: str = ""  # the actor's id, if it is someone on the roster
    quoted: tuple[str, ...] = ()  # the ids of those whose own words may follow `said`
    # Of a coordinator's own entry.
    level: Level | None = None
    unit: str = ""
    why: str = ""
    happened_at: float | None = None  # if it was written afterwards
    corrects: int | None = None
    # Of the audit log's entry for an activation.
    incident: str = ""
    # Of an entry that records the removal of names: a digest of each changed entry as it reads afterwards.
    resealed: dict[int, str] = {}
    seals: tuple[str, ...] = ()  # as older formats stored them: one for every earlier entry

    @property
    def vouched(self) -> dict[int, str]:
        return dict(enumerate(self.seals, 1)) | self.resealed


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
