"""How a warning stands at a plan's places, worked out from all its messages."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from msgspec import Struct

from policies.cap.alert import Info
from policies.cap.areas import is_at, parts_of
from policies.cap.chain import Chain, Message
from policies.cap.matching import Match, is_one_of, match_of, meets, names_a_place
from policies.plan.schema import AlertPattern, AlertRule, Plan
from policies.plan.situation import Situation


class Standing(Struct, frozen=True):
    found: Match | None  # the first rule that the warning still meets
    deciders: tuple[Message, ...]  # the last words on our places, oldest first; none if no message names them
    is_cancelled: bool = False

    @property
    def numbers(self) -> tuple[int, ...]:
        return tuple(one.number for one in self.deciders)


class _Place(Struct, frozen=True):
    name: str  # of one of the warning's areas; empty for the place that a rule names, or for the whole warning
    speakers: list[Message]

    def parts_meeting(self, pattern: AlertPattern, one: Message) -> Iterator[Info]:
        for info in one.alert.infos if one.alert.message_type != "Cancel" else ():
            is_here = not self.name or any(self.name in parts_of(area) for area in info.areas)
            if meets(pattern, one.alert.sender, info) and is_here:
                yield info


def standing_of(
    plan: Plan, chain: Chain, now: float, known: Situation | None = None, rules: Sequence[AlertRule] = ()
) -> Standing:
    """`known` is what the warning has led to so far. It tells our place if no stored message meets a rule.

    Only `rules` are weighed, if any are given.
    """
    rules = rules or plan.cap.rules
    warned: list[_Place] = []
    for rule in rules:
        in_force: dict[int, Info] = {}
        for place in _places(rule.match, chain):
            if any(any(place.parts_meeting(rule.match, one)) for one in place.speakers):
                warned.append(place)
            for one in chain.last_words(place.speakers):
                for info in place.parts_meeting(rule.match, one):
                    if not info.is_over(now, "past" in rule.match.urgency):
                        in_force.setdefault(one.number, info)
                        break
        if latest := next((one for one in reversed(chain.messages) if one.number in in_force), None):
            return Standing(match_of(plan, rule, latest.alert, in_force[latest.number]), (latest,))
    is_sure = True
    if known and not warned:
        patterns = _patterns_behind(rules, known)
        warned = [place for pattern in patterns for place in _places(pattern, chain)]
        # With no place in the rule and the first areas unknown, a Cancel for some areas may leave others.
        is_sure = all(map(names_a_place, patterns)) or not chain.everywhere.isdisjoint(_last_words(chain, warned))
    numbers = _last_words(chain, warned)
    last = tuple(one for one in chain.messages if one.number in numbers)
    return Standing(None, last, is_sure and bool(last) and all(one.alert.message_type == "Cancel" for one in last))


def _last_words(chain: Chain, places: list[_Place]) -> set[int]:
    return {one.number for place in places for one in chain.last_words(place.speakers)}


def _patterns_behind(weighed: Sequence[AlertRule], known: Situation) -> list[AlertPattern]:
    there = [rule for rule in weighed if rule.location in (None, known.location)]
    rules = [rule for rule in there if rule.stage == known.stage] or there
    return [rule.match for rule in rules] or [AlertPattern()]


def _places(pattern: AlertPattern, chain: Chain) -> list[_Place]:
    """A rule that names no place is about each area of the warning. One that names senders hears no others."""
    heeded = (one for one in chain.messages if is_one_of(pattern.sender, [one.alert.sender]))
    messages = [one for one in heeded if one.alert.infos or one.alert.message_type == "Cancel"]
    if names_a_place(pattern):
        here = [one for one in messages if one.number in chain.everywhere or is_at(pattern, one.alert.areas)]
        return [_Place("", here)]
    naming: defaultdict[str, set[int]] = defaultdict(set)
    for one in messages:
        for name in {name for area in one.alert.areas for name in parts_of(area) or [""]} or [""]:
            naming[name].add(one.number)
    return [
        _Place(name, [one for one in messages if not name or one.number in numbers or one.number in chain.everywhere])
        for name, numbers in sorted(naming.items())
    ]
