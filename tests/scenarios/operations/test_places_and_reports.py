"""Places that move, locations that the plan lacks, and a first report that is completed."""

from tests.site.station import PLAN, ROSTER, called_out, texts, with_rule


async def test_a_moved_place_undoes_only_the_arrivals_there(open_site):
    site = await called_out(open_site, "distress")
    bo, finn = site.phones("Bo", "Finn")
    for phone in (bo, finn):
        await phone.replies("arrived")
    await site.clock.advance(60)
    incident = await site.api("changes", {"places": {"Muster": "Gate 7"}})
    assert incident["places"] == {"muster": "Gate 7", "berth": "Berth 4"}
    bo.gets_sms("Go to: Gate 7", "The place has changed")
    assert "changed" not in texts(site, finn)[0]
    assert (await bo.state(), await finn.state()) == ("coming", "arrived")


async def test_a_move_stands_until_it_is_put_back_or_the_location_changes(open_site):
    site = await called_out(open_site, "distress", places={"muster": "Gate 7", "berth": "Berth 9"})
    assert (await site.api("changes", {"places": {"berth": ""}}))["places"] == {"muster": "Gate 7", "berth": "Berth 4"}
    site.skip_traffic()
    assert (await site.api("changes", {"location": "sea"}))["places"] == {}
    (text,) = texts(site, *site.phones("Finn"))
    assert ("Launch at once" in text, "erth" in text) == (True, False)


async def test_a_location_is_the_plans_if_it_has_that_name_and_otherwise_free_text(open_site):
    site = await open_site(plan=PLAN, roster=ROSTER)
    assert (await site.activate("watch", location=" HARBOUR "))["location"] == "harbour"
    assert (await site.activate("watch", location="Mill  Road 3"))["location"] == "Mill Road 3"
    await site.load(plan=PLAN.replace("other_locations: yes", ""))
    body = {"plan": "station", "stage": "watch", "colour": "red", "location": "Mill Road 3", "drill": False}
    assert (await site.invalid("/incidents", body))[0] == "location"
    site.skip_traffic()


async def test_the_first_report_is_merged_and_only_its_sent_fields_are_news(open_site):
    site = await called_out(open_site, "alert", first_report={"hazards": "Chlorine"})
    (bo,) = site.phones("Bo")
    incident = await site.api("changes", {"first_report": {"caller": "Olsen"}})
    assert (incident["first_report"], site.unread()) == ({"hazards": "Chlorine", "caller": "Olsen"}, [])
    await site.api("changes", {"first_report": {"hazards": "Diesel"}})
    (text,) = texts(site, bo)
    assert ("Hazards: Diesel" in text, "Olsen" in text) == (True, False)
    assert await site.log("first_report") == [
        "The first report is updated\nCaller: Olsen",
        "The first report is updated\nHazards: Diesel",
    ]


async def test_a_refused_change_changes_nothing(open_site):
    site = await called_out(open_site, "alert")
    for body in ({"first_report": {"hazard": "Gas"}, "stage": "distress"}, {"places": {"muster": "x" * 161}}):
        await site.invalid("changes", {"first_report": {"caller": "Olsen"}} | body)
    assert {"stage": "alert", "first_report": {}}.items() <= (await site.read()).items()


async def test_a_relay_is_confirmed_again_when_its_place_moves_and_not_for_other_news(open_site):
    site = await called_out(open_site, "alert", with_rule("{roles: [pilot], go_to: berth}"))
    await site.api("relays/pilot", {})
    await site.api("changes", {"text": "Fire", "places": {"muster": "Gate 2"}})
    assert await site.strength("pilot") == "1/1 filled"
    await site.api("changes", {"places": {"berth": "Berth 9"}})
    assert await site.strength("pilot") == "0/1 calling"
    assert "Pilot (to go; place: Berth 9)" in texts(site, *site.phones("Bo"))[-1]
    await site.clock.advance(minutes=2)
    assert await site.strength("pilot") == "0/1 unfilled"
    await site.api("relays/pilot", {})
    assert await site.strength("pilot") == "1/1 filled"
    site.skip_traffic()


async def test_those_whose_place_the_location_lacks_hear_that_one_will_follow(open_site):
    site = await called_out(open_site, "distress")
    (finn,) = site.phones("Finn")
    await finn.replies("arrived")
    await site.api("changes", {"location": "sea"})
    (update,) = texts(site, finn)
    assert ("The place will follow" in update, "arrived" in update) == (True, False)
    await site.api("changes", {"places": {"berth": "North quay"}})
    assert "Go to: North quay" in texts(site, finn)[-1]
