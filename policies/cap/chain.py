"""The messages of one warning: which follows which, and which areas each speaks for."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from msgspec import Struct
from msgspec.structs import replace

from policies.cap.alert import Alert, Area
from policies.cap.areas import completed


class Message(Struct, frozen=True):
    number: int
    alert: Alert
    sent: float  # when it was received, if its own time lay well in the future
    is_kept: bool = True  # False if it was stored without its contents, so that its areas are unknown


class Chain:
    """Nothing here depends on the order of arrival, but for a message that is sent again with corrections."""

    def __init__(self, messages: Sequence[Message]) -> None:
        self._cites: defaultdict[str, set[str]] = defaultdict(set)
        for one in messages:
            self._cites[one.alert.identifier] |= _cited(one.alert)
        self._ancestors = {name: self._reached_from(name) for name in list(self._cites)}
        # A message is never older than one that it cites, whatever the agency's clock said.
        self._times = {
            one.number: max(other.sent for other in messages if other is one or self._descends(one, other))
            for one in messages
        }
        self.messages: list[Message] = []  # oldest first, with the areas that they imply
        self.everywhere: set[int] = set()  # the numbers of those that speak for the whole warning
        for one in sorted(messages, key=self._order):
            self.messages.append(self._with_areas(one))

    def last_words(self, speakers: Sequence[Message]) -> list[Message]:
        """Returns those that none of the others replaces. Siblings of the same second stand side by side."""
        return [one for one in speakers if not any(self.replaces(other, one) for other in reversed(speakers))]

    def replaces(self, one: Message, other: Message) -> bool:
        if self._times[one.number] != self._times[other.number]:
            return self._times[one.number] > self._times[other.number]
        if self._descends(one, other) or self._descends(other, one):
            return self._descends(one, other)
        if _edition(one.alert) == _edition(other.alert):
            return one.number > other.number
        return other.alert.message_type == "Alert" and one.alert.message_type != "Alert"

    def _order(self, one: Message) -> tuple[float, int, bool, str, int]:
        alert = one.alert
        depth = len(self._ancestors[alert.identifier])
        return self._times[one.number], depth, alert.message_type != "Alert", alert.identifier, one.number

    def _reached_from(self, name: str) -> set[str]:
        reached, waiting = set[str](), {name}
        while waiting:
            reached |= waiting
            waiting = {cited for one in waiting for cited in self._cites.get(one, ())} - reached
        return reached - {name}

    def _descends(self, one: Message, other: Message) -> bool:
        name, other_name = one.alert.identifier, other.alert.identifier
        return other_name in self._ancestors[name] and name not in self._ancestors[other_name]

    def _with_areas(self, one: Message) -> Message:
        alert = one.alert
        if alert.message_type == "Alert" or (alert.message_type == "Update" and not alert.infos):
            return one
        if alert.areas:
            earlier = _distinct(area for other in self.messages for area in other.alert.areas if not area.is_implied)
            infos = [
                replace(info, areas=_distinct(same for area in info.areas for same in completed(area, earlier)))
                for info in alert.infos
            ]
            return replace(one, alert=replace(alert, infos=tuple(infos)))
        meant = self._meant_by(alert)
        if not meant or any(not other.is_kept or other.number in self.everywhere for other in meant):
            self.everywhere.add(one.number)
        areas = _distinct(area for other in meant for area in other.alert.areas)
        infos = [replace(info, areas=areas) for info in alert.infos]
        return replace(one, alert=replace(alert, infos=tuple(infos), inherited=areas))

    def _meant_by(self, alert: Alert) -> list[Message]:
        """A message with no area is about those that it cites, and what has followed from them.

        If it cites one branch of a split warning, the parent that it also cites does not bring in the other branches.
        """
        cited = _cited(alert)
        tips = {name for name in cited if not any(name in self._ancestors.get(other, ()) for other in cited)}
        tips.add(alert.identifier)
        lines = [(one, {one.alert.identifier, *self._ancestors[one.alert.identifier]}) for one in self.messages]
        behind = self._ancestors[alert.identifier]
        is_split = any(one.alert.identifier not in behind and not line & tips for one, line in lines)
        return [one for one, line in lines if line & tips or (one.alert.identifier in cited and not is_split)]


def _cited(alert: Alert) -> set[str]:
    return {identifier for _, identifier in alert.references} - {alert.identifier}


def _edition(alert: Alert) -> object:
    return alert.identifier, alert.sent, alert.message_type, {info.language for info in alert.infos}


def _distinct(areas: Iterable[Area]) -> tuple[Area, ...]:
    return tuple(dict.fromkeys(areas))
