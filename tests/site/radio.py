"""The port's plan with a patch, which a distress calls for."""

from tests.site.site import PLAN

PATCHED_PLAN = PLAN.replace(
    "  initial: [all]\n",
    "  initial: [all]\n  patches:\n    sea-land: {join: [sea-talk, vhf-16], when: {stage: distress}}\n",
)
