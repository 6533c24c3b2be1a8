"""The log says in whole sentences what happened, and who did it."""

from policies.exchange.outcomes import Refused
from tests.site.radio import PATCHED_PLAN


async def test_an_activation_a_change_and_a_stand_down(site):
    report = {"requested_by": "JRCC", "first_report": {"aboard": "40"}}
    incident = await site.activate("watch", text="Ferry aground", position=[64.5, -21.25], **report)
    await site.api("changes", {"stage": "alert"}, role="operator")
    await site.api("changes", {"location": "sea", "text": ""})
    await site.api("stand-down", {"text": "Afloat"})
    assert await site.signed_log("activation", "change", "stand_down") == [
        f"admin: Live activation {incident['ref']}: WATCH, GREEN, North quay, First response (64.5000, -21.2500). "
        "Ferry aground\nRequested by JRCC\nPersons on board: 40",
        "operator: Changed to ALERT, GREEN, North quay, First response (64.5000, -21.2500). Ferry aground",
        "admin: Changed to ALERT, GREEN, Open sea, First response",
        "admin: Stood down: Afloat",
    ]
    drill = await site.activate("watch", location="sea", drill=True)
    await site.api("stand-down", {})
    assert await site.signed_log("activation", "stand_down") == [
        f"admin: Drill activation {drill['ref']}: WATCH, GREEN, Open sea, First response",
        "admin: Stood down",
    ]
    site.skip_traffic()


async def test_a_ladder_from_its_foot_to_the_chief_and_a_role_that_fills_and_reopens(site):
    finn, jon = site.phones("Finn", "Jon")
    await site.activate("watch", location="sea")
    await site.clock.advance(minutes=7)
    await jon.is_woken().replies("7")
    await finn.replies("1")
    await site.api("answers", {"person": finn.id, "answer": "declined"})
    alarm = "Lifeboat is not filled: it needs 1, and too few of those called are coming"
    assert await site.log("step") == [
        "Lifeboat: calling 1 of tier 1 by sms and email",
        "Lifeboat: calling 1 of tier 1 by voice",
        "Lifeboat: calling 1 of tier 2 by sms",
    ]
    assert await site.log("report") == [f"Waking Jon Borg: {alarm}"] * 2
    assert await site.signed_log("alarm_acknowledged") == [f"Jon Borg: {alarm}"]
    assert await site.signed_log("role_filled", "all_filled", "role_reopened") == [
        "tocsin: Lifeboat is filled",
        "tocsin: Every role is filled",
        "tocsin: Lifeboat is down to 0 of 1",
    ]
    site.skip_traffic()


async def test_each_kind_of_answer(site):
    finn, gro = site.phones("Finn", "Gro")
    await site.activate("watch", location="sea")
    for answer, minutes in [("limited", 5), ("declined", 5), ("coming", None), ("coming", 21)]:
        await site.api("answers", {"person": finn.id, "answer": answer, "eta_minutes": minutes})
    assert await site.alarm_texts("late_eta") == ["Finn Sjö (Lifeboat) is coming at 08:21, which is too late to count"]
    await site.api("accept-eta", {"person": finn.id}, role="coordinator")
    await site.api("answers", {"person": gro.id, "answer": "arrived", "eta_minutes": 5})
    await site.api("check-outs", {"person": gro.id})
    await site.api("answers", {"person": finn.id, "answer": "arrived"})
    await site.api("stand-down", {})
    await site.api("check-outs", {"person": finn.id})
    assert await site.signed_log("answer") == [
        "admin: Finn Sjö will come only if needed, in 5 min (entered for them)",
        "admin: Finn Sjö cannot come (entered for them)",
        "admin: Finn Sjö is coming (entered for them)",
        "admin: Finn Sjö is coming, in 21 min (entered for them); too late to count",
        "coordinator: Finn Sjö counts, although expected at 08:21",
        "admin: Gro Vik has arrived (entered for them)",
        "admin: Gro Vik has checked out (entered for them)",
        "admin: Finn Sjö has arrived (entered for them)",
        "admin: Finn Sjö has checked out",
    ]
    assert (await finn.record())["checked_out_at"] == "2027-01-15T08:00:00Z"
    await site.conflict("check-outs", {"person": finn.id})
    site.skip_traffic()


async def test_what_an_operator_does_by_hand(site):
    anna, bo, cia, ida = site.phones("Anna", "Bo", "Cia", "Ida")
    await site.activate("alert")
    await anna.replies("1")
    await site.api("roles", {"role": "hospital"})
    await site.api("roles", {"role": "police", "need": 3})
    await site.api("people", {"person": ida.id, "role": "police"})
    await site.api("roles/police/call-again", {})
    await site.api("messages", {"text": "Use gate 3"})
    await site.api("messages", {"text": "Bring lamps", "roles": ["police"]})
    await site.api("handovers", {"role": "command", "to": ida.id, "text": "Tide turns at nine"})
    await site.api("releases", {"person": bo.id, "text": "Rest"})
    await site.api("releases", {"person": cia.id})
    await site.api("releases", {"role": "hospital", "text": "Nobody is hurt"})
    await site.api("releases", {"role": "police"})
    assert await site.signed_log("role_added", "person_added", "call_again", "announcement", "handover", "release") == [
        "admin: Hospital is added by hand",
        "admin: Police now needs 3",
        "admin: Ida Skog is added as Police",
        "admin: Police is called again",
        "admin: To Command, Police, Hospital: Use gate 3",
        "admin: To Police: Bring lamps",
        "admin: Command: Anna Ek -> Ida Skog\nTide turns at nine",
        "admin: Bo Lind is released: Rest",
        "admin: Cia Holm is released",
        "admin: Hospital is released: Nobody is hurt",
        "admin: Police is released",
    ]
    assert (await site.log("answer"))[-1] == "Ida Skog is coming (handover)"
    site.skip_traffic()


async def test_messages_that_fail_and_someone_who_cannot_be_reached(site):
    (finn,) = site.phones("Finn")
    site.carrier.receipts = False
    site.carrier.spoil("voice", finn.number, Refused("Barred"))
    await site.activate("watch", location="sea")
    await finn.gets_sms().is_reported("failed", reason="Switched off", worth_retrying=True)
    await site.clock.advance(60)
    await finn.gets_sms().is_reported("failed", reason="Still off", worth_retrying=True)
    assert await site.log("message_failed") == [
        "The call-out by SMS to Finn Sjö will be tried once more: Switched off",
        "The call-out by voice to Finn Sjö failed: Barred",
        "The call-out by SMS to Finn Sjö failed: Still off",
    ]
    assert await site.log("unreachable") == ["Finn Sjö cannot be reached: Still off"]
    site.phones("Gro")[0].gets_sms()


async def test_the_life_of_a_patch(open_site):
    site = await open_site(PATCHED_PLAN)
    await site.activate("distress")
    for state, fault in [("failed", ["has failed"]), ("down", ["is down"]), ("up", [])]:
        await site.api("patches/sea-land", {"state": state})
        assert await site.alarm_texts("patch_unconfirmed") == [f"The patch Blue 7 + VHF 16 {one}" for one in fault]
    await site.api("radio", {"from": "vhf-16", "to": "vhf-6"})
    await site.clock.advance(minutes=5)
    assert await site.alarm_texts("patch_unconfirmed") == ["The patch Blue 7 + VHF 6 is not confirmed"]
    await site.api("changes", {"stage": "alert"})
    assert await site.alarms("patch_unconfirmed") == []
    assert await site.signed_log("radio") == [
        "tocsin: Patch requested: Blue 7 + VHF 16",
        "admin: Patch failed: Blue 7 + VHF 16",
        "admin: Patch down: Blue 7 + VHF 16",
        "admin: Patch up: Blue 7 + VHF 16",
        "admin: Changed from VHF 16 to VHF 6",
        "tocsin: Patch withdrawn: Blue 7 + VHF 16",
        "tocsin: Patch requested: Blue 7 + VHF 6",
        "tocsin: Patch withdrawn: Blue 7 + VHF 6",
    ]
    patches = (await site.read())["radio"]["patches"]
    assert {patch["name"]: patch["state"] for patch in patches} == {"Blue 7 + VHF 16": "up", "Blue 7 + VHF 6": "down"}
    site.skip_traffic()


async def test_a_status_call_and_its_answers(site):
    (finn,) = site.phones("Finn")
    await site.activate("watch", location="sea")
    await finn.replies("arrived")
    await site.api("status-calls", {"title": "Boat check", "every": "90s", "roles": ["boat"]})
    await site.clock.advance(90)
    for status, text in [("all_well", ""), ("report", "Towing"), ("need_help", "Leaking")]:
        await site.api("statuses", {"person": finn.id, "status": status, "text": text}, role="coordinator")
    await site.api("status-calls/_1", {"every": "20m"})
    await site.api("status-calls/_1/stop", {})
    assert await site.signed_log("status_call", "status") == [
        "admin: Boat check is added, every 1.5 min",
        "tocsin: Boat check: asking 1",
        "coordinator: Finn Sjö reports that all is well (entered for them)",
        "coordinator: Finn Sjö reports: Towing (entered for them)",
        "coordinator: Finn Sjö NEEDS HELP: Leaking (entered for them)",
        "admin: Boat check now comes every 20 min",
        "admin: Boat check is stopped",
    ]
    assert [(alarm["kind"], alarm["role"], alarm["person"], alarm["text"]) for alarm in await site.alarms()] == [
        ("need_help", "boat", finn.id, "Finn Sjö NEEDS HELP: “Leaking”"),
        ("status_report", "boat", finn.id, "Finn Sjö reports: “Towing”"),
    ]
    record = await finn.record()
    assert (record["status"], record["status_at"]) == ("need_help", "2027-01-15T08:01:30Z")
    site.skip_traffic()


async def test_a_communications_test_that_runs_its_course_and_one_that_is_ended(site):
    bo, cia = site.phones("Bo", "Cia")
    test = {"plan": "port", "roles": ["police", "command"], "channels": ["sms"], "answer_within": "10m"}
    site.incident = await site.api("/tests", test)
    for phone in (bo, bo, cia, *site.phones("Anna")):
        await phone.replies("7")
    assert (await site.strength("police"), await site.strength("command")) == ("2/3 calling", "1/1 filled")
    await site.clock.advance(minutes=10)
    assert await site.signed_log("activation", "answer", "stand_down") == [
        f"admin: Communications test {site.incident['ref']} of Command, Police",
        "Bo Lind: Bo Lind confirms the test (sms)",
        "Cia Holm: Cia Holm confirms the test (sms)",
        "Anna Ek: Anna Ek confirms the test (sms)",
        "tocsin: The test is over: 3 of 4 confirmed",
    ]
    site.skip_traffic()
    site.incident = await site.api("/tests", test | {"channels": ["email"]})
    assert (await cia.record())["unreachable"] == "No address for email"
    await site.api("stand-down", {})
    assert await site.signed_log("stand_down") == ["admin: The test was ended early: 0 of 4 confirmed"]
