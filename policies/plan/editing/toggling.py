"""Changing one role's order in one cell of the call-out matrix, and nothing else."""

from dataclasses import dataclass

from config.refusals import Invalid, Refusal
from config.sentences import sentence
from policies.plan.call_changes import call_changes
from policies.plan.decoding import plan_text
from policies.plan.editing.rule_text import RuleText
from policies.plan.findings import PlanRefused
from policies.plan.grid import TooManyCells
from policies.plan.reading import read_plan
from policies.plan.schema import Axis, Callout, CalloutWhen, Order, Plan


@dataclass(frozen=True)
class Toggle:
    role: str
    order: Order | None  # None: not called, nor as mutual aid
    stage: str
    colour: str = ""
    location: str = ""  # empty for all

    @property
    def cell(self) -> dict[Axis, str]:
        named: dict[Axis, str] = {"stage": self.stage, "colour": self.colour, "location": self.location}
        return {axis: value for axis, value in named.items() if value}

    def covers(self, rule: Callout) -> bool:
        in_cell = all(value in (getattr(rule.when, axis) or [value]) for axis, value in self.cell.items())
        return in_cell and self.role in rule.roles and not (self.order and rule.when.short)


def toggled(source: bytes | str, toggle: Toggle) -> str:
    """A role that is called in the cell already keeps its hours and other conditions there."""
    text = plan_text(source)
    plan, text = read_plan(text), text if text.endswith("\n") else f"{text}\n"
    _check_names(plan, toggle)
    covering = [(number, rule) for number, rule in enumerate(plan.callouts) if toggle.covers(rule)]
    if toggle.order and not covering:
        rule = _inside(plan, Callout(roles=(toggle.role,)), toggle, toggle.order)
        text = RuleText(text, len(plan.callouts) - 1).followed_by([rule])
    try:
        for number, rule in reversed(covering):  # so that the numbers of the others stay right
            if rule.order != toggle.order:
                text = _split(RuleText(text, number), plan, rule, toggle)
                read_plan(text)
        is_exact = _is_exact(plan, read_plan(text), toggle)
    except PlanRefused as refusal:
        error = refusal.findings[0].message
        raise Refusal(sentence("That would leave the plan with an error: {error}", error=error)) from None
    except TooManyCells:
        is_exact = False
    if not is_exact:
        raise Refusal(sentence("Tocsin cannot be sure that only this cell would change. Change it in the text"))
    return text


def _check_names(plan: Plan, toggle: Toggle) -> None:
    given = [("role", toggle.role, list(plan.roles)), ("stage", toggle.stage, list(plan.stages))]
    given += [
        ("colour", toggle.colour, list(plan.colours) or [""]),
        ("location", toggle.location, ["", *plan.locations]),
    ]
    for field, name, allowed in given:
        if name not in allowed:
            words = sentence("Unknown {field} {name}", field=field, name=repr(name[:80]))
            raise Invalid(field, words, filter(None, allowed))


def _split(written: RuleText, plan: Plan, rule: Callout, toggle: Toggle) -> str:
    """The role's new rules follow the old one at once, since the last text and place given for an order stand."""
    own = rule.model_copy(update={"roles": (toggle.role,)})
    outside = _outside(plan, own, toggle)
    inside = [_inside(plan, own, toggle, toggle.order)] if toggle.order else []
    if rule.roles[1:]:
        return written.without_role(rule, toggle.role, outside + inside)
    return written.with_when(outside[0], outside[1:] + inside) if outside else written.replaced_by(inside)


def _outside(plan: Plan, rule: Callout, toggle: Toggle) -> list[Callout]:
    """Rules that together match all that this one does, except the cell."""
    if toggle.location and plan.other_locations and not rule.when.location:
        raise Refusal(
            sentence("A rule cannot leave out one location while the plan allows unlisted ones. Choose all locations")
        )
    found, when = [], rule.when
    for axis, value in toggle.cell.items():
        if others := tuple(one for one in getattr(when, axis) or plan.options(axis) if one != value):
            found.append(rule.model_copy(update={"when": when.model_copy(update={axis: others})}))
        when = when.model_copy(update={axis: (value,)})
    return found


def _inside(plan: Plan, rule: Callout, toggle: Toggle, order: Order) -> Callout:
    """The text and place of another order are left behind: "Do not travel yet" must not go out with "go"."""
    when: CalloutWhen = rule.when.model_copy(update={axis: (value,) for axis, value in toggle.cell.items()})
    alike = [one for one in plan.callouts if toggle.role in one.roles and one.order == order]
    places = {one.go_to for one in alike if one.go_to}
    # A rule that already gives this order here keeps the last word on the place.
    usual = places.pop() if len(places) == 1 and order == "go" and not any(map(toggle.covers, alike)) else None
    need = None if "inform" in (order, rule.order) else rule.need
    return Callout(roles=rule.roles, order=order, go_to=usual, need=need).model_copy(update={"when": when})


def _is_exact(before: Plan, after: Plan, toggle: Toggle) -> bool:
    if before.model_dump(exclude={"callouts"}) != after.model_dump(exclude={"callouts"}):
        return False
    for change in call_changes(before, after):
        for scope in change.scopes:
            spread = (scope.axes.get(axis, tuple(before.options(axis))) != (one,) for axis, one in toggle.cell.items())
            if change.role != toggle.role or any(spread):
                return False
    return {rule.order for rule in after.callouts if toggle.covers(rule)} == {toggle.order} - {None}
