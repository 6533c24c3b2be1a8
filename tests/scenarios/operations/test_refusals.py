"""What an operator cannot do is refused in a sentence that says why."""

import pytest

from tests.site.radio import PATCHED_PLAN

CHECK = {"title": "Quay check", "every": "10m", "roles": ["police"]}


@pytest.fixture
async def red(open_site):
    site = await open_site(PATCHED_PLAN)
    await site.activate("distress", "red")
    site.skip_traffic()
    return site


async def test_a_role_or_a_person_is_not_added_twice_nor_to_a_relayed_role(red):
    bo, ida = red.phones("Bo", "Ida")
    assert await red.conflict("roles", {"role": "police"}) == "Police is called already"
    assert await red.conflict("people", {"person": bo.id}) == "Bo Lind is called as Police already"
    assert await red.conflict("people", {"person": ida.id, "role": "agency"}) == (
        "Environment agency is notified by Coast guard, and has no people here"
    )
    assert await red.invalid("people", {"person": ida.id}) == (
        "role",
        "Say which role to call Ida Skog as. Allowed: command, police, coast-guard, hospital",
    )
    assert (await red.invalid("roles", {"role": "army"}))[0] == "role"


async def test_a_handover_needs_one_holder_and_somebody_else(red):
    bo, cia, dag = red.phones("Bo", "Cia", "Dag")
    for phone in (bo, cia):
        await phone.replies("1")
    assert await red.invalid("handovers", {"role": "police", "to": dag.id}) == (
        "from",
        f"Say who hands over Police. Allowed: {bo.id}, {cia.id}",
    )
    same = {"role": "police", "to": bo.id, "from": bo.id}
    assert await red.conflict("handovers", same) == "Bo Lind holds that post already"


async def test_the_released_cannot_answer_or_be_released_again(red):
    (bo,) = red.phones("Bo")
    await red.api("releases", {"person": bo.id})
    red.skip_traffic()
    assert await red.conflict("releases", {"person": bo.id}) == "Bo Lind has been released already"
    assert await red.conflict("answers", {"person": bo.id, "answer": "coming"}) == (
        f"Bo Lind has been released from incident {red.incident['ref']}"
    )


async def test_an_answer_needs_somebody_whom_it_can_be_about(red):
    bo, ida = red.phones("Bo", "Ida")
    assert await red.conflict("check-outs", {"person": bo.id}) == "Bo Lind is not checked in"
    assert await red.conflict("accept-eta", {"person": bo.id}) == "Bo Lind has no late arrival to accept"
    assert await red.conflict("answers", {"person": ida.id, "answer": "coming"}) == (
        f"Ida Skog holds no role that is called to incident {red.incident['ref']}; add them first"
    )
    unknown = await red.api("answers", {"person": "x" * 100, "answer": "coming"}, status=404)
    assert unknown["detail"] == f"Nobody has the id '{'x' * 80}'"


async def test_only_a_relayed_role_is_confirmed_as_told_and_then_not_called_again(red):
    assert await red.invalid("relays/police", {}) == (
        "role",
        "Police is called directly, not through another role. Allowed: agency",
    )
    assert (await red.invalid("relays/army", {}))[0] == "role"
    await red.api("relays/agency", {})
    await red.api("relays/agency", {}, role="coordinator")
    assert await red.signed_log("relay") == ["admin: Environment agency has been told"]
    assert await red.conflict("roles/agency/call-again", {}) == "Environment agency has been told already"


async def test_words_are_needed_for_a_message_a_report_and_a_title(red):
    (bo,) = red.phones("Bo")
    assert await red.invalid("messages", {"text": " "}) == ("text", "The message is empty")
    assert await red.invalid("statuses", {"person": bo.id, "status": "report"}) == ("text", "A report needs its text")
    assert await red.invalid("status-calls", CHECK | {"title": " "}) == ("title", "Give it a title")
    assert (await red.invalid("status-calls", CHECK | {"title": "x" * 201}))[0] == "title"


async def test_status_calls_are_bounded_in_pace_and_number(red):
    too_often = ("every", "The interval must be at least 1m")
    assert await red.invalid("status-calls", CHECK | {"every": "59s"}) == too_often
    missing = f"Incident {red.incident['ref']} has no status call 'x'. It has: "
    assert (await red.api("status-calls/x/stop", {}, status=404))["detail"] == missing + "none"
    await red.api("status-calls", CHECK | {"every": "1m"})
    await red.api("status-calls", CHECK | {"title": "Gate   check"})
    assert await red.invalid("status-calls/_1", {"every": "59s"}) == too_often
    refusal = await red.api("status-calls/x/stop", {}, status=404)
    assert refusal["detail"] == missing + "_1 (Quay check), _2 (Gate check)"
    for _ in range(48):
        await red.api("status-calls", CHECK)
    assert await red.conflict("status-calls", CHECK) == "An incident can have 50 status calls"


async def test_a_change_of_channel_needs_one_in_use_and_another_to_go_to(red):
    assert await red.invalid("radio", {"from": "land"}) == (
        "to",
        "Land 1 has no fallback in the plan; say which channel to use. Allowed: all, land, sea-talk, vhf-16, vhf-6",
    )
    assert await red.conflict("radio", {"from": "land", "to": "land"}) == "Land 1 is the same channel"
    assert await red.conflict("radio", {"from": "vhf-6", "to": "land"}) == "VHF 6 is not in use"
    assert (await red.invalid("radio", {"from": "x", "to": "land"}))[0] == "from"
    assert (await red.invalid("radio", {"from": "land", "to": "x"}))[0] == "to"


async def test_a_missing_patch_or_alarm_is_named(red):
    incident = f"Incident {red.incident['ref']}"
    refusal = await red.api("patches/x", {"state": "up"}, status=404)
    assert refusal["detail"] == f"{incident} has not requested a patch 'x'"
    assert (await red.api("alarms/0/acknowledge", {}, status=404))["detail"] == f"{incident} has no alarm 0"


async def test_a_first_report_holds_only_the_plans_fields(site):
    body = {"plan": "port", "stage": "watch", "colour": "green", "location": "quay", "drill": False}
    assert await site.invalid("/incidents", body | {"first_report": {"cargo": "oil"}}) == (
        "first_report",
        "The plan has no first-report field 'cargo'. Allowed: aboard",
    )
    assert (await site.invalid("/incidents", body | {"first_report": {"aboard": "9" * 1001}}))[0] == "first_report"


async def test_a_communications_test_needs_somebody_to_call(site):
    assert await site.invalid("/tests", {"plan": "port", "roles": ["agency"]}) == (
        "roles",
        "Nobody on the roster can be called for these roles",
    )
    assert (await site.invalid("/tests", {"plan": "port", "roles": ["army"]}))[0] == "roles"
