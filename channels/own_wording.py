"""A message in the plan's own words, with whatever no message may lack put back."""

from collections.abc import Mapping

from channels.briefing import Briefing
from channels.kinds import KINDS
from channels.templates import Medium, render, situation_variables
from policies.notice import Notice
from policies.plan.schema import Plan

_ESSENTIAL = ("remarks", "text", "note", "shortfalls", "relays", "ref", "answer")


def variables(plan: Plan, notice: Notice, briefing: Briefing, answer: str = "") -> dict[str, str]:
    """What a template may name, as it is written in a text."""
    return situation_variables(plan, notice) | {
        "banner": briefing.banner,
        "headline": briefing.headline,
        "remarks": "\n".join(briefing.remarks),
        "text": briefing.text,
        "note": briefing.note,
        "roles": ", ".join(briefing.roles),
        "position": briefing.coordinates,
        "muster": briefing.muster,
        "radio": ", ".join(group.name for group in briefing.radio),
        "relays": ", ".join(relay.label for relay in briefing.relays),
        "shortfalls": ", ".join(map(str, briefing.shortfalls)),
        "answer": answer,
    }


def own_lines(
    plan: Plan, notice: Notice, medium: Medium, values: Mapping[str, str], built_in: Mapping[str, str]
) -> dict[str, str] | None:
    """The plan's wording, then the essential `built_in` lines that it left out; None if it has none to give.

    Lines are keyed by the variable that they carry.
    """
    rendered = render(plan, notice.kind, medium, notice.language, values)
    if rendered is None:
        return None
    said = _plain(rendered.text)
    lines = {"own": rendered.text}
    if "banner" in built_in and KINDS[notice.kind].bannered and not said.startswith(_plain(values["banner"])):
        lines = {"banner": built_in["banner"]} | lines
    # Naming a variable is not enough, as it may be in a branch not taken. Nor is finding its words, which
    # the operator's text may happen to hold.
    carried = {name for name in rendered.variables if _plain(values.get(name, "")) in said}
    return lines | {name: built_in[name] for name in _ESSENTIAL if name in built_in and name not in carried}


def _plain(text: str) -> str:
    return " ".join(text.casefold().split())
