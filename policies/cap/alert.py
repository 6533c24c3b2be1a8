"""A CAP message from outside, cut to what a plan can ask about."""

from typing import Literal

from msgspec import Struct

from policies.cap.geography import Point

Status = Literal["Actual", "Exercise", "System", "Test", "Draft"]
MessageType = Literal["Alert", "Update", "Cancel", "Ack", "Error"]


class Area(Struct, frozen=True):
    description: str
    geocodes: tuple[str, ...]
    polygons: tuple[tuple[Point, ...], ...]
    circles: tuple[tuple[Point, float], ...]  # with the radius in kilometres
    has_bad_shape: bool = False
    is_implied: bool = False  # an earlier message's area, which one of this message's stands for


class Info(Struct, frozen=True):
    """One part of an alert. There is one for each language, and may be more for areas that are affected differently."""

    language: str
    categories: tuple[str, ...]
    event: str
    event_codes: tuple[str, ...]
    responses: tuple[str, ...]
    urgency: str
    severity: str
    certainty: str
    expires: float | None
    sender_name: str
    headline: str
    description: str
    instructions: tuple[str, ...]
    onset: float | None
    areas: tuple[Area, ...]

    def is_over(self, now: float, past_counts: bool = False) -> bool:
        """An earthquake is Past from its first report, so a rule may ask for that."""
        expired = self.expires is not None and self.expires <= now
        is_past = self.urgency.casefold() == "past" and not past_counts
        return expired or is_past or "allclear" in map(str.casefold, self.responses)


class Alert(Struct, frozen=True):
    identifier: str
    sender: str
    sent: float
    status: Status
    message_type: MessageType
    note: str
    references: tuple[tuple[str, str], ...]  # sender and identifier
    infos: tuple[Info, ...]
    inherited: tuple[Area, ...] = ()  # if it names no area: those of the messages that it is about

    @property
    def areas(self) -> tuple[Area, ...]:
        return self.inherited or tuple(area for info in self.infos for area in info.areas)

    @property
    def headline(self) -> str:
        return next((words for info in self.infos if (words := info.headline or info.event)), self.note)

    def names(self) -> list[tuple[str, str]]:
        """Returns the sender and identifier of this alert and of each that it follows.

        Some agencies cite themselves under another sender, so each reference is given under the alert's own sender too.
        """
        cited = ((sender, identifier) for named, identifier in self.references for sender in (named, self.sender))
        return list(dict.fromkeys([(self.sender, self.identifier), *cited]))


class Document(Struct, frozen=True):
    alert: Alert
    xml: str
    incident: str | None  # an id, if the alert's identifier is shaped like one of Tocsin's
