"""Words a message with the plan's template, and adds the essential lines that the template leaves out."""

from collections.abc import Mapping

from channels.wording.briefing import Briefing
from channels.wording.notice_kinds import KINDS
from channels.wording.templates import render, situation_variables
from policies.exchange.notice import Notice
from policies.plan.schema import Plan

_ESSENTIAL = ("remarks", "order_text", "go_to", "text", "first_report", "note", "shortfalls", "relays", "ref", "answer")
_ABOUT_ORDERS = frozenset(("order", "order_id", "order_text", "go_to"))


def template_variables(plan: Plan, notice: Notice, briefing: Briefing, answer: str = "") -> dict[str, str]:
    """Returns the variables that a template may use, in their written form."""
    return situation_variables(plan, notice) | {
        "banner": briefing.banner,
        "headline": briefing.headline,
        "remarks": "\n".join(briefing.remarks),
        "order": briefing.order_line,
        "order_id": briefing.order,
        "order_text": briefing.order_text,
        "go_to": briefing.go_to,
        "text": briefing.text,
        "first_report": "\n".join(map(str, briefing.first_report)),
        "duties": "; ".join(briefing.duties),
        "note": briefing.note,
        "roles": ", ".join(briefing.roles),
        "position": briefing.coordinates,
        "muster": briefing.go_to,  # a template that sends people to the muster must send each to their own place
        "radio": ", ".join(group.name for group in briefing.radio),
        "relays": ", ".join(map(str, briefing.relays)),
        "shortfalls": ", ".join(map(str, briefing.shortfalls)),
        "answer": answer,
    }


def leading_lines(briefing: Briefing, values: Mapping[str, str]) -> dict[str, str]:
    """Returns the lines that follow the headline in every medium."""
    return {
        "explanation": briefing.explanation,
        "remarks": values["remarks"],
        "order": values["order"],
        "order_text": values["order_text"],
        "go_to": briefing.place_line,
        "text": briefing.text,
        "first_report": values["first_report"],
        "note": briefing.note,
    }


def templated_lines(
    plan: Plan, notice: Notice, medium: str, values: Mapping[str, str], built_in: Mapping[str, str]
) -> dict[str, str] | None:
    """Returns the template's text, then the essential `built_in` lines that it left out. None if no template applies.

    Lines are keyed by the variable that they carry.
    """
    rendered = render(plan, notice.kind, medium, notice.language, values)
    # A template that uses no order variable was written for those who go, and may tell a stand-by to go.
    if rendered is None or (notice.order != "go" and not rendered.variables & _ABOUT_ORDERS):
        return None
    said = _plain(rendered.text)
    # Naming a variable is not enough, as it may be in a branch not taken. Nor is finding its words, which
    # the operator's text may happen to hold.
    named = {"go_to" if name == "muster" else name for name in rendered.variables}
    carried = {name for name in named if _plain(values.get(name, "")) in said}
    lines = {"own": rendered.text}
    if "order" in built_in and "order" not in carried:
        lines = {"order": built_in["order"]} | lines
    if "banner" in built_in and KINDS[notice.kind].bannered and not said.startswith(_plain(values["banner"])):
        lines = {"banner": built_in["banner"]} | lines
    return lines | {name: built_in[name] for name in _ESSENTIAL if name in built_in and name not in carried}


def _plain(text: str) -> str:
    return " ".join(text.casefold().split())
