"""The last message on each phone and in each mailbox gives its reader's present order and place."""

from tests.site.station import PLAN, ROSTER, called_out, texts


async def test_someone_who_hands_over_and_is_then_only_informed_is_told_so(open_site):
    site = await called_out(open_site, "alert", roster=ROSTER + "Bo Lind,hospital,1,+46701740622,\n")
    bo, dag = site.phones("Bo", "Dag")
    await site.api("handovers", {"role": "police", "to": dag.id})
    assert any("FOR INFORMATION" in text for text in texts(site, bo))


async def test_an_order_raised_twice_at_once_reaches_every_channel_that_had_the_first(open_site):
    roster = ROSTER.replace("+46701740626,", "+46701740626,finn@example.org")
    roster += "Finn Sjö,police,2,+46701740626,finn@example.org\n"
    plan = PLAN.replace("- {channels: [sms]", "- {channels: [sms, email]")
    site = await open_site(plan=plan, roster=roster.replace("Bo Lind,police", "Bo Lind,neighbours"))
    await site.activate("watch")
    site.skip_traffic()
    await site.api("changes", {"stage": "alert"})
    assert "Go to: Gate 1" in site.carrier.to("email", "finn@example.org")[-1].text
    site.skip_traffic()


async def test_someone_taken_from_another_incident_is_given_the_place_that_its_update_left_out(open_site):
    site = await called_out(open_site, "alert")
    (bo,) = site.phones("Bo")
    await site.activate("distress")
    await site.api("changes", {"places": {"muster": "Gate 9"}})
    assert "Gate 9" not in texts(site, bo)[-1]
    await bo.replies(f"{(await site.read())['ref']} 1")
    assert ["Go to: Gate 9" in text for text in texts(site, bo)] == [True]


async def test_a_question_about_two_incidents_says_what_they_count_for_in_each(open_site):
    site = await called_out(open_site, "alert")
    (finn,) = site.phones("Finn")
    await finn.replies("1")
    await site.activate("distress", drill=True)
    await finn.replies(f"{(await site.read())['ref']} 1")
    await finn.replies("Which gate?")
    live, drill = texts(site, finn)[-1].splitlines()[1:3]
    assert ("counted as standing by" in live, "counted as coming" in drill) == (True, True)
