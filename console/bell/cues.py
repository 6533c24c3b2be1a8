"""What a message from the broker asks the bell to do."""

from datetime import datetime
from typing import Annotated, Literal
from uuid import uuid4

import msgspec

from channels.wording.phrasebook import drill_mark, phrase
from config.languages import FALLBACK, Language
from console.bell.tunes import Tune

MOST_CHARACTERS = 800  # about a minute

Kind = Literal["ring", "warning", "cancelled", "callout", "update", "stand_down"]
Time = Annotated[datetime, msgspec.Meta(tz=True)]

_MAKES_VOID: dict[Kind, tuple[Kind, ...]] = {
    "stand_down": ("callout", "update"),
    "callout": ("stand_down",),
    "cancelled": ("warning", "ring"),
    "ring": ("warning",),
}


class Cue(msgspec.Struct, frozen=True):
    """The fields of `bell` and `alerts/{role}` that matter here. Nearly all may be missing."""

    kind: Kind
    id: Annotated[str, msgspec.Meta(max_length=200)] = ""
    incident: str = ""
    drill: bool = False
    sent_at: Time | None = None
    expires_at: Time | None = None
    language: Language = FALLBACK
    spoken: str = ""
    text: str = ""
    title: str = ""
    meeting: int | None = None
    role: str = ""
    role_label: str = ""
    order: str | None = None
    order_text: str = ""
    go_to: str = ""

    @property
    def is_alert(self) -> bool:
        return self.kind in ("callout", "update", "stand_down")

    @property
    def rank(self) -> tuple[bool, bool]:
        """The lowest is played first."""
        return self.drill, not self.is_alert

    @property
    def tune(self) -> Tune:
        if self.kind == "update" or (self.kind == "callout" and self.order not in ("go", None)):
            return Tune.NOTICE
        return Tune(self.kind.replace("_", "-"))

    @property
    def words(self) -> str:
        """Without drill marks, which `words_of` puts around the whole announcement."""
        words, mark = self.spoken or self._words_from_fields(), drill_mark(self.language)
        if self.drill:
            words = words.strip().removeprefix(mark).removesuffix(".").removesuffix(mark).strip(". \n") + "."
        return words if len(words) <= MOST_CHARACTERS else words[:MOST_CHARACTERS].rsplit(" ", 1)[0] + "."

    def makes_void(self, earlier: "Cue") -> bool:
        same_subject = (self.role, self.meeting) == (earlier.role, earlier.meeting)
        return self._shares_incident(earlier) and same_subject and earlier.kind in _MAKES_VOID.get(self.kind, ())

    def goes_with(self, other: "Cue") -> bool:
        """Whether they are the same alert to two roles."""
        return self.is_alert and self._shares_incident(other) and self.kind == other.kind and self.role != other.role

    def _shares_incident(self, other: "Cue") -> bool:
        return (self.incident, self.drill) == (other.incident, other.drill)

    def _words_from_fields(self) -> str:
        if not self.is_alert:
            return self.text or self.title
        banner = phrase(self.language, f"banner.{self.kind}").capitalize()
        waits = self.order == "stand-by"
        order = phrase(self.language, "stand-by.order.line") if waits else ""
        place = self.go_to and phrase(self.language, "stand-by." * waits + "order.go_to", go_to=self.go_to)
        return ". ".join(part.rstrip(".") for part in (banner, order, self.order_text, place, self.text) if part)


def read_cue(payload: bytes, role: str, drill: bool) -> Cue:
    """`role` and `drill` are those of the topic. Raises `ValueError`."""
    try:
        cue = msgspec.json.decode(payload, type=Cue)
    except (msgspec.MsgspecError, RecursionError) as error:
        raise ValueError(str(error)) from None
    if cue.is_alert != bool(role):
        raise ValueError(f"The kind {cue.kind} does not belong on this topic")
    return msgspec.structs.replace(cue, id=cue.id or uuid4().hex, role=role, drill=drill or cue.drill)


def tune_of(cues: list[Cue]) -> Tune:
    return Tune.CALLOUT if any(cue.tune == Tune.CALLOUT for cue in cues) else cues[0].tune


def words_of(cues: list[Cue]) -> str:
    """Roles with the same words are named together, and the words said once."""
    roles: dict[str, list[str]] = {}
    for cue in cues:
        roles.setdefault(cue.words, []).append(cue.role_label[:100] or cue.role)
    parts = (f"{', '.join(names)}. {words}" if any(names) else words for words, names in roles.items())
    marks = [f"{drill_mark(cues[0].language)}."] * cues[0].drill
    return "\n".join([*marks, *parts, *marks])
