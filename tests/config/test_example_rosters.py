"""Each example's roster is deep enough for its plan, on the rehearsal's usual assumptions."""

from datetime import UTC, datetime

import pytest

from adapters.settings import Settings
from config.example_sites import example_plan, example_roster
from console.wiring.rehearsal_setup import paces_of
from dispatcher.rehearsal.forecast import forecast
from dispatcher.rehearsal.setup import Assumptions, Setup
from policies.plan.reading import read_plan
from policies.plan.situation import describe
from rosters.importing import SheetImport
from rosters.roster import Roster
from rosters.sheets.reading import read_sheet

FRIDAY_NOON = datetime(2027, 1, 15, 12, tzinfo=UTC).timestamp()
HEAVIEST = {
    "reykjavik-harbours": {"stage": "distress", "colour": "red", "location": "sundahofn"},
    "oil-spill-staff": {"stage": "response", "phase": "phase-4"},
    "offshore-installation": {"stage": "distress"},
    "rescue-service-staff": {"stage": "response", "phase": "staff", "location": "roads"},
    "ics-team": {"stage": "response", "phase": "recovery"},
    "town": {"stage": "major-declared", "location": "harbour"},
}


def rehearsed(name, axes, runs, at=FRIDAY_NOON):
    plan = read_plan(example_plan(name))
    sheet = read_sheet(example_roster(name), {key: {role.label} for key, role in plan.roles.items()})
    roster, paces = Roster(SheetImport(sheet)({}).added), paces_of(Settings())
    return forecast(
        Setup(plan, describe(plan, axes), False, roster, frozenset(), paces, "", at, Assumptions(runs=runs))
    )


@pytest.mark.parametrize("name", HEAVIEST)
def test_a_rehearsal_usually_fills_every_role_at_the_heaviest_stage(name):
    assert rehearsed(name, HEAVIEST[name], runs=10).all_filled_percent >= 80
