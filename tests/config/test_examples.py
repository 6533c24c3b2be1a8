import csv
import io
import re
from collections import Counter

import phonenumbers
import pytest

from channels.plan_checks import check_wording
from config.example_sites import example_names, example_plan, example_roster
from config.refusals import Invalid
from policies.plan.directives import destination, directive_of, rules_by_role
from policies.plan.reading import check_plan, read_plan
from policies.plan.schema import Plan
from policies.plan.situation import Situation

REYKJAVIK = "reykjavik-harbours"
OIL_SPILL = "oil-spill-staff"
OFFSHORE = "offshore-installation"
RESCUE_SERVICE = "rescue-service-staff"
ICS_TEAM = "ics-team"
TOWN = "town"

# The nine lists of the 2016 plan.
IN_EVERY_LIST = """
    civil-protection ast police-comms police-capital fire-officer coast-guard sar-area-1-command port-faxafloi
    port-hafnarfjordur accident-board transport-authority environment-agency ship-agent
"""
ALSO_LISTED = {
    "uncertainty/green": "sar-national-officer",
    "uncertainty/yellow": "sst sar-national-officer",
    "uncertainty/red": "sst fire-standby sar-national",
    "alert/green": "special-unit-officer sar-national-officer",
    "alert/yellow": """
        sst police-neighbours special-unit-officer fire-standby fire-neighbours sar-national sar-area-234-command
        sar-area-1-teams boat-reykjavik boat-hafnarfjordur boat-kopavogur boat-akranes hospital-national
        hospital-akureyri red-cross-capital red-cross-centre
    """,
    "alert/red": """
        sst police-neighbours special-unit id-commission fire-standby fire-neighbours sar-national
        sar-area-234-command sar-area-1-teams boat-reykjavik boat-kopavogur boat-akranes boat-grindavik
        boat-sandgerdi hospital-national hospital-akureyri red-cross-capital red-cross-centre
    """,
    "distress/green": """
        special-unit-officer sar-national-officer boat-reykjavik boat-hafnarfjordur boat-kopavogur boat-akranes
    """,
    "distress/yellow": """
        sst police-neighbours special-unit-officer fire-standby fire-neighbours sar-national sar-area-234-command
        sar-area-1-teams boat-reykjavik boat-hafnarfjordur boat-kopavogur boat-grindavik boat-sandgerdi
        hospital-national hospital-akureyri red-cross-capital red-cross-centre
    """,
    "distress/red": """
        sst police-neighbours special-unit id-commission fire-standby sar-national sar-area-234-command
        sar-area-1-teams boat-reykjavik boat-hafnarfjordur boat-kopavogur boat-akranes boat-grindavik boat-sandgerdi
        hospital-national hospital-akureyri health-south red-cross-capital red-cross-centre
    """,
}


@pytest.fixture(scope="module")
def reykjavik():
    return check_plan(example_plan(REYKJAVIK))


def roster_rows(name):
    return list(csv.DictReader(io.StringIO(example_roster(name).decode())))


@pytest.mark.parametrize("cell", ALSO_LISTED)
def test_reykjavik_calls_exactly_the_listed_roles(reykjavik, cell):
    for location in ("gamla-hofnin", "sundahofn", "hafnarfjordur", "at-sea"):
        called = rules_by_role(reykjavik.plan, Situation(*cell.split("/"), location), 0)
        assert sorted(called) == sorted(IN_EVERY_LIST.split() + ALSO_LISTED[cell].split())


@pytest.mark.parametrize(
    ("stage", "sent"),
    [
        ("uncertainty", []),
        ("alert", ["fire-standby"]),
        ("distress", ["police-capital", "special-unit", "fire-standby", "sar-area-1-teams"]),
    ],
)
def test_reykjavik_sends_few_to_the_check_in_point(reykjavik, stage, sent):
    plan, situation = reykjavik.plan, Situation(stage, "red", "hafnarfjordur")
    called = rules_by_role(plan, situation, 0)
    assert [role for role in called if destination(plan, situation, directive_of(called[role])) == "Stapagata"] == sent


def test_reykjavik_has_its_three_gaps_and_no_other_warning(reykjavik):
    assert len(reykjavik.plan.roles) == 35
    assert {warning.code for warning in reykjavik.warnings} == {"dropped-on-upgrade"}
    assert [warning.role for warning in reykjavik.warnings] == ["fire-neighbours", "boat-hafnarfjordur", "boat-akranes"]
    assert [warning.message for warning in reykjavik.warnings] == [
        "fire-neighbours is called at alert/red, distress/yellow but not at distress/red",
        "boat-hafnarfjordur is called at alert/yellow but not at alert/red",
        "boat-akranes is called at alert/yellow, distress/green but not at distress/yellow",
    ]


def test_the_coast_guard_notifies_three_roles(reykjavik):
    relayed = {name: role.via for name, role in reykjavik.plan.roles.items() if role.via}
    assert relayed == dict.fromkeys(["transport-authority", "environment-agency", "ship-agent"], "coast-guard")


@pytest.mark.parametrize("name", [OIL_SPILL, OFFSHORE, RESCUE_SERVICE, ICS_TEAM, TOWN])
def test_the_other_examples_have_no_findings(name):
    report = check_plan(example_plan(name), check_wording)
    assert (report.errors, report.warnings) == ([], [])


@pytest.mark.parametrize("name", example_names())
def test_an_example_wakes_a_role_that_has_people(name):
    assert read_plan(example_plan(name)).alarms_to in {row["role"] for row in roster_rows(name)}


def test_reykjaviks_two_control_rooms_serve_many_incidents(reykjavik):
    assert [key for key, role in reykjavik.plan.roles.items() if role.concurrent] == ["police-comms", "coast-guard"]


def test_nobody_on_the_oil_spill_staff_has_over_seven_direct_reports():
    reports = Counter(role.reports_to for role in read_plan(example_plan(OIL_SPILL)).roles.values() if role.reports_to)
    assert max(reports.values()) <= 7


@pytest.mark.parametrize(
    ("name", "heads"),
    [
        (RESCUE_SERVICE, ["rescue-leader", "sea-rescue-centre", "alarm-centre", "police-commander"]),
        (ICS_TEAM, ["commander"]),
    ],
)
def test_only_the_heads_of_a_chart_report_to_nobody(name, heads):
    assert [key for key, role in read_plan(example_plan(name)).roles.items() if not role.reports_to] == heads


@pytest.mark.parametrize("name", [OIL_SPILL, OFFSHORE, RESCUE_SERVICE])
@pytest.mark.parametrize("column", ["phone", "email"])
def test_a_roster_shows_a_posts_phone_and_a_shared_mailbox(name, column):
    rows = roster_rows(name)
    assert len({row[column] for row in rows}) < len({row["name"] for row in rows})


@pytest.mark.parametrize("name", example_names())
async def test_an_example_is_ready(open_site, name):
    site = await open_site(example_plan(name).decode(), example_roster(name).decode())
    readiness = await site.api("/readiness")
    assert (readiness["ready"], readiness["people"], readiness["plans"][0]["gaps"]) == (True, [], [])


@pytest.mark.parametrize(("name", "team"), [(RESCUE_SERVICE, "boarding-crew"), (ICS_TEAM, "resource-unit")])
async def test_in_the_demo_a_reserve_replaces_a_refusal_and_one_reply_is_unclear(open_site, name, team):
    site = await open_site(example_plan(name).decode(), example_roster(name).decode(), sandbox={"responders": True})
    await site.activate("response", location="quay", phase=list(site.plan.phases)[-1])
    await site.clock.advance(55)
    assert [one["roles"] for one in (await site.read())["people"] if one["state"] == "declined"] == [[team]]
    assert len(await site.alarms("unclear_reply")) == 1
    await site.clock.advance(minutes=40)
    assert {role["state"] for role in (await site.read())["roles"]} == {"filled"}
    assert "coming" not in {one["state"] for one in (await site.read())["people"]}
    assert not await site.alarms("status_call_missed")


@pytest.mark.parametrize("name", example_names())
def test_an_example_saved_as_windows_1252_reads_the_same(name):
    assert read_plan(example_plan(name).decode().encode("cp1252")) == read_plan(example_plan(name))


@pytest.mark.parametrize("name", example_names())
def test_an_example_survives_the_store(name):
    plan = read_plan(example_plan(name))
    assert Plan.model_validate_json(plan.model_dump_json()) == plan


@pytest.mark.parametrize("name", example_names())
def test_every_messaged_role_can_be_filled_and_has_a_reserve(name):
    messaged = {key: role for key, role in read_plan(example_plan(name)).roles.items() if not role.via}
    members = Counter((role, row["tier"]) for row in roster_rows(name) for role in row["role"].split(";"))
    assert {role for role, _ in members} == set(messaged)
    for key, role in messaged.items():
        assert members[key, "1"] >= (1 if role.need == "all" else role.need), key
        assert members[key, "2"] >= 1, key


@pytest.mark.parametrize("name", example_names())
def test_an_example_roster_can_reach_no_real_person(name):
    for row in roster_rows(name):
        assert re.fullmatch(r"\+1\d{3}55501\d\d|\+467017406(0[5-9]|[1-9]\d)", row["phone"])
        assert phonenumbers.is_valid_number(phonenumbers.parse(row["phone"]))
        assert row["email"].endswith("@example.org")


@pytest.mark.parametrize("read", [example_plan, example_roster])
@pytest.mark.parametrize("name", ["reykjavik", "..", ""])
def test_an_unknown_example_is_refused_with_the_known_ones(read, name):
    with pytest.raises(Invalid) as refused:
        read(name)
    assert REYKJAVIK in refused.value.allowed
