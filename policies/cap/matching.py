"""Whether a part of an alert meets a plan's rule, and the situation that it then describes."""

from collections.abc import Iterable
from datetime import datetime
from zoneinfo import ZoneInfo

from msgspec import Struct

from config.languages.in_use import pack_of
from policies.cap.alert import Alert, Info
from policies.cap.areas import is_at
from policies.plan.free_text import MAX_TEXT, folded, operator_text
from policies.plan.schema import AXES, AlertPattern, AlertRule, Plan
from policies.plan.situation import MAX_FREE_LOCATION, Situation, describe

MAX_HEADLINE = MAX_DESCRIPTION = 300  # in a call-out, so that they leave room for the onset and the instructions


class Match(Struct, frozen=True):
    rule: AlertRule
    situation: Situation
    agency: str
    expires: float | None


def names_a_place(pattern: AlertPattern) -> bool:
    return bool(pattern.area or pattern.covers)


def meets(pattern: AlertPattern, sender: str, info: Info) -> bool:
    return meets_but_for_place(pattern, sender, info) and is_at(pattern, info.areas)


def meets_but_for_place(pattern: AlertPattern, sender: str, info: Info) -> bool:
    return (
        is_one_of(pattern.sender, [sender])
        and is_one_of(pattern.category, info.categories)
        and is_one_of(pattern.event, [info.event, *info.event_codes])
        and is_one_of(pattern.urgency, [info.urgency])
        and is_one_of(pattern.severity, [info.severity])
        and is_one_of(pattern.certainty, [info.certainty])
    )


def match_of(plan: Plan, rule: AlertRule, alert: Alert, info: Info) -> Match:
    """Words in the plan's language are preferred."""
    ours = (one for one in alert.infos if one.language.partition("-")[0].lower() == plan.language)
    told = next(
        (one for one in ours if _is_translation(one, info) or _is_alike(rule.match, alert.sender, one, info)), info
    )
    axes: dict[str, str | None] = {axis: getattr(rule, axis) for axis in AXES}
    if not plan.locations:
        named = (area.description for area in told.areas if not area.is_implied)
        axes["location"] = clipped(", ".join(named), MAX_FREE_LOCATION)
    situation = describe(plan, axes, _text(plan, told, alert.sent))
    return Match(rule, situation, clipped(told.sender_name or alert.sender, 200), info.expires)


def clipped(text: str, limit: int) -> str:
    """Returns an agency's words as one line, cut to the limit. Too many words are no reason to refuse a warning."""
    line = operator_text(" ".join(text.split())[: 4 * limit], limit=12 * limit)
    return line if len(line) <= limit else f"{line[: limit - 3]}..."


def is_one_of(wanted: tuple[str, ...], given: Iterable[str]) -> bool:
    return not wanted or not set(map(folded, wanted)).isdisjoint(map(folded, given))


def _is_translation(other: Info, info: Info) -> bool:
    """Whether `other` says the same of the same place in another language."""

    def facts(one: Info) -> object:
        places = {(area.geocodes, area.polygons, area.circles) for area in one.areas}
        return one.categories, one.event_codes, one.urgency, one.severity, one.certainty, places

    is_placed = any(area.geocodes or area.polygons or area.circles for area in info.areas)
    return is_placed and other.language != info.language and facts(other) == facts(info)


def _is_alike(pattern: AlertPattern, sender: str, other: Info, info: Info) -> bool:
    """Whether `other` is in another language, meets the rule too, and is as much in force."""
    is_as_current = (other.expires, other.responses, other.urgency) == (info.expires, info.responses, info.urgency)
    return other is info or (other.language != info.language and is_as_current and meets(pattern, sender, other))


def _text(plan: Plan, info: Info, sent: float) -> str:
    headline, onset = info.headline or info.event, ""
    if info.onset and info.onset > sent:
        local = datetime.fromtimestamp(info.onset, ZoneInfo(plan.timezone))
        onset = pack_of(plan.language).phrases["remark.onset"].format(time=f"{local:%Y-%m-%d %H:%M}")
    said = (clipped(headline, MAX_HEADLINE), onset, clipped(info.description, MAX_DESCRIPTION), *info.instructions)
    parts = list(dict.fromkeys(filter(None, said)))
    stopped = [part if part[-1] in ".!?:" else f"{part}." for part in parts[:-1]]
    return clipped(" ".join((*stopped, *parts[-1:])), MAX_TEXT)
