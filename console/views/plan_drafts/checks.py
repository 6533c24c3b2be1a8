"""A draft's findings, and its matrix."""

from channels.plan_checks import check_wording
from config.refusals import Refusal
from config.sentences import sentence
from console.views.matrix import Matrix, matrix_of
from policies.plan.reading import Finding, PlanRefused, check_plan, read_plan
from policies.plan.schema import Plan

MAX_CELLS = 5000


def findings_of(source: bytes) -> tuple[list[Finding], list[Finding]]:
    """The errors and the warnings."""
    report = check_plan(source, check_wording)
    return report.errors, report.warnings


def draft_matrix(source: bytes) -> tuple[Plan, Matrix]:
    try:
        plan = read_plan(source, check_wording)
    except PlanRefused:
        raise Refusal(sentence("Mend the errors in the text first")) from None
    if len(plan.roles) * len(plan.stages) * len(plan.colours or [""]) > MAX_CELLS:
        raise Refusal(sentence("The matrix has over {limit} cells. Edit the text instead", limit=f"{MAX_CELLS:,}"))
    return plan, matrix_of(plan)
