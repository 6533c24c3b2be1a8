"""Each role climbs its ladder until it is filled."""

from tests.site.site import PLAN, ROSTER


async def test_a_role_is_filled_only_at_its_need(site):
    anna, bo, cia = site.phones("Anna", "Bo", "Cia")
    await site.activate("alert", text="Fire on deck 3")
    await anna.gets_sms("ALERT GREEN North quay", "Fire on deck 3", "Gate 2").replies("1")
    await bo.gets_sms("Blue 0, Land 1").replies("yes 15 min")
    assert await site.strength("police") == "1/2 calling"
    await cia.gets_sms().replies("1")
    assert await site.strength("police") == "2/2 filled"
    assert (await bo.record())["eta_minutes"] == 15
    await bo.replies("arrived")
    await site.clock.advance(hours=1)
    assert await site.log("all_filled") == ["Every role is filled"]


async def test_silence_climbs_the_ladder_and_a_late_yes_still_fills(site):
    finn, gro, jon = site.phones("Finn", "Gro", "Jon")
    await site.activate("watch", location="sea")
    finn.gets_sms("WATCH")
    await site.clock.advance(119)
    finn.gets_nothing()
    await site.clock.advance(1)
    await finn.gets_call("Press 1").is_reported("delivered")  # voicemail
    await site.clock.advance(minutes=2)
    gro.gets_sms("WATCH")
    await site.clock.advance(minutes=3)
    jon.gets_sms("NOT FILLED", "Lifeboat 0/1")
    jon.gets_call("Lifeboat")
    assert await site.strength("boat") == "0/1 unfilled"
    assert [alarm["role"] for alarm in await site.alarms("role_unfilled")] == ["boat"]

    await gro.replies("1")
    assert await site.strength("boat") == "1/1 filled"
    assert await site.alarms() == []
    await site.clock.advance(minutes=10)


async def test_a_refusal_calls_the_reserve_at_once_and_the_silent_keep_their_call(site):
    anna, bo, cia, dag = site.phones("Anna", "Bo", "Cia", "Dag")
    await site.activate("alert")
    await anna.gets_sms().replies("1")
    cia.gets_sms()
    await bo.gets_sms().replies("2")
    await dag.gets_sms("ALERT").replies("1")
    await site.clock.advance(minutes=2)
    said = await cia.gets_call().presses("1")
    assert "recorded as coming" in said.text
    assert await site.strength("police") == "2/2 filled"


async def test_limited_does_not_count_and_a_withdrawal_reopens_the_role(site):
    finn, gro, jon = site.phones("Finn", "Gro", "Jon")
    await site.activate("watch", location="sea")
    await finn.gets_sms().replies("1")
    await site.clock.advance(minutes=10)
    await finn.replies("3")
    assert await site.strength("boat") == "0/1 calling"
    await gro.gets_sms().replies("no")
    await finn.gets_sms("YOU ARE NEEDED").replies("2")
    jon.gets_sms("NOT FILLED")
    jon.gets_call()


async def test_the_report_is_repeated_a_bounded_number_of_times(open_site):
    site = await open_site(roster=ROSTER.replace("Anna Ek,command", "Anna Ek,scout"))
    (jon,) = site.phones("Jon")
    await site.activate("watch")
    assert "nobody on the roster" in (await site.alarms("role_unfilled"))[0]["text"]
    began = site.clock.now()
    await site.clock.advance(hours=48)
    for minutes in (0, 3, 6, 21, 51, 111, 231, 471):
        assert jon.gets_sms("Command 0/1").at == began + 60 * minutes
        jon.gets_call()


async def test_acknowledging_ends_the_reports(site):
    anna, jon = site.phones("Anna", "Jon")
    await site.activate("watch")
    await anna.gets_sms().replies("2")
    jon.gets_sms("NOT FILLED")
    await jon.gets_call().presses("7")
    await site.clock.advance(hours=1)
    assert [alarm["acknowledged_by"] for alarm in await site.alarms()] == ["Jon Borg"]


async def test_one_person_gets_one_message_and_fills_one_place(open_site):
    site = await open_site(roster=ROSTER + "Bo Lind,command,1,+46701740622,bo@example.org,Police,\n")
    anna, bo, cia = site.phones("Anna", "Bo", "Cia")
    await site.activate("alert")
    await bo.gets_sms().replies("1")
    bo.gets_sms("Your post: Police")
    assert sum(role["have"] for role in (await site.read())["roles"]) == 1
    await anna.gets_sms().replies("1")
    await cia.gets_sms().replies("1")
    assert (await bo.record())["post"] == "police"
    assert {role["state"] for role in (await site.read())["roles"]} == {"filled"}


async def test_a_shared_phone_gets_one_sms_and_answers_for_one_person(open_site):
    site = await open_site(roster=ROSTER.replace("+46701740623,", "+46701740622,bo@example.org"))
    anna, bo, dag = site.phones("Anna", "Bo", "Dag")
    await site.activate("alert")
    anna.gets_sms()
    dag.gets_sms()  # one voice is hope for one place
    await bo.gets_sms().replies("1")
    await bo.replies("1")
    assert await site.strength("police") == "1/2 calling"
    assert bo.gets_mail().link != bo.gets_mail().link


async def test_need_all_is_the_size_of_the_first_tier(open_site):
    site = await open_site(PLAN.replace("need: 2", "need: all"), ROSTER.replace("police,2", "police,1"))
    await site.activate("alert")
    site.skip_traffic()
    assert await site.strength("police") == "0/3 calling"


async def test_a_relayed_role_is_not_messaged_and_is_chased(site):
    (eva,) = site.phones("Eva")
    await site.activate("distress", "red")
    eva.gets_sms("Notify: Environment agency")
    assert await site.strength("agency") == "0/1 calling"
    await site.clock.advance(minutes=2)
    assert await site.strength("agency") == "0/1 unfilled"
    await site.api("relays/agency", {})
    assert await site.strength("agency") == "1/1 filled"
    assert await site.alarms() == []
    site.skip_traffic()


async def test_the_wait_starts_when_the_last_message_is_handed_over(open_site):
    site = await open_site(sandbox={"segments_per_second": 0.05})
    anna, bo, cia = site.phones("Anna", "Bo", "Cia")
    await site.activate("alert")
    await anna.gets_sms().replies("1")
    await site.clock.advance(minutes=3)
    last_sms = max(bo.gets_sms().at, cia.gets_sms().at)
    assert round(bo.gets_call().at - last_sms) == round(cia.gets_call().at - last_sms) == 120


async def test_a_drill_is_marked_on_every_channel(site):
    (anna,) = site.phones("Anna")
    await site.activate("watch", drill=True)
    await site.clock.advance(minutes=2)
    for message in (anna.gets_sms(), anna.gets_mail(), anna.gets_call()):
        assert message.text.startswith("EXERCISE")
        assert message.text.rstrip(".").endswith("EXERCISE")
    assert site.carrier.published("drill/alerts/command", drill=True)
    assert all(s.outgoing.address.startswith("drill/") for s in site.carrier.sent if s.channel == "mqtt")


async def test_a_restart_keeps_answers_and_runs_the_step_that_fell_due_once(site):
    anna, bo, cia = site.phones("Anna", "Bo", "Cia")
    await site.activate("alert")
    await anna.gets_sms().replies("1")
    await bo.gets_sms().replies("1")
    cia.gets_sms()
    await site.restart(down_for=3600)
    await cia.gets_call().presses("1")
    assert await site.strength("police") == "2/2 filled"


async def test_an_incident_keeps_its_plan_version(site):
    (anna,) = site.phones("Anna")
    await site.activate("watch")
    anna.gets_sms("North quay")
    await site.load(PLAN.replace("North quay", "South quay"))
    await site.restart(down_for=120)
    anna.gets_call("North quay")
    await site.activate("watch")
    anna.gets_sms("South quay")
