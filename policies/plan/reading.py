"""From a plan file to a plan, or to everything that is wrong with it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import chain

from pydantic import ValidationError

from policies.plan.checks.completeness import completeness_errors
from policies.plan.checks.frequencies import frequency_warnings
from policies.plan.checks.gaps import gap_warnings
from policies.plan.checks.likely_mistakes import mistake_warnings
from policies.plan.checks.references import reference_errors
from policies.plan.checks.schema_errors import schema_errors
from policies.plan.decoding import plan_text
from policies.plan.findings import Finding, Path, PlanRefused, first_of
from policies.plan.outline import Node
from policies.plan.parsing import parse_outline
from policies.plan.schema import Plan

__all__ = ["ExtraCheck", "Finding", "PlanRefused", "Report", "check_plan", "read_plan"]

# Yields errors as (path in the YAML, message). It is only given a plan that is otherwise sound.
ExtraCheck = Callable[[Plan], Iterable[tuple[Path, str]]]


@dataclass(frozen=True)
class Report:
    """The result of checking a plan file. `plan` is None exactly when there are errors."""

    plan: Plan | None
    errors: list[Finding]
    warnings: list[Finding]


def read_plan(source: bytes | str, *extra_checks: ExtraCheck) -> Plan:
    """Raises PlanRefused with every error. Does not look for warnings."""
    return _read(source, extra_checks)[0]


def check_plan(source: bytes | str, *extra_checks: ExtraCheck) -> Report:
    try:
        plan, outline = _read(source, extra_checks)
    except PlanRefused as refusal:
        return Report(None, refusal.findings, [])
    searches = (frequency_warnings, mistake_warnings, gap_warnings)
    return Report(plan, [], first_of(warning for search in searches for warning in search(plan, outline)))


def _read(source: bytes | str, extra_checks: Iterable[ExtraCheck]) -> tuple[Plan, Node]:
    outline, yaml_errors = parse_outline(plan_text(source))
    other_errors = chain(yaml_errors, reference_errors(outline), completeness_errors(outline))
    try:
        plan = Plan.model_validate(outline.plain())
    except ValidationError as failure:
        raise PlanRefused(first_of(chain(schema_errors(outline, failure), other_errors))) from None
    extra_errors = (outline.error("bad-value", path, text) for check in extra_checks for path, text in check(plan))
    if errors := first_of(other_errors) or first_of(extra_errors):
        raise PlanRefused(errors)
    return plan, outline
