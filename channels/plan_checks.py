"""Checks a plan's templates and reply phrases, which the plan's own checks cannot reach from their layer."""

from collections.abc import Iterable

from channels.replies.reading import check_vocabulary
from channels.wording.templates import check_templates
from policies.plan.schema import Plan


def check_wording(plan: Plan) -> Iterable[tuple[tuple[str | int, ...], str]]:
    """Pass this to `read_plan` or `check_plan` wherever a plan comes in."""
    yield from check_templates(plan)
    yield from check_vocabulary(plan.vocabulary)
