"""The stage goes up, the ship is towed elsewhere, the text is corrected."""

from tests.site.site import ROSTER


async def test_an_upgrade_calls_the_new_and_updates_the_rest_once(site):
    anna, bo, cia, eva, hans = site.phones("Anna", "Bo", "Cia", "Eva", "Hans")
    await site.activate("alert", "red")
    await anna.gets_sms().replies("1")
    site.skip_traffic()

    preview = await site.api("changes/preview", {"stage": "distress"})
    assert preview["added"]["roles"] == ["coast-guard", "hospital", "agency"]
    assert [one["name"] for one in preview["updated"]["people"]] == ["Anna Ek", "Bo Lind", "Cia Holm"]
    assert preview["released"]["people_total"] == 0
    assert not site.unread()

    await site.api("changes", {"stage": "distress"})
    sent = {phone.gets_sms("DISTRESS RED").text for phone in (anna, bo, cia, eva, hans)}
    assert sent == {text["text"] for text in preview["texts"] if text["channel"] == "sms"}
    assert sum(text.startswith("UPDATE") for text in sent) == 2  # with and without a request to answer
    assert await anna.state() == "coming"
    assert site.carrier.published("alerts/police", kind="update", stage="distress")


async def test_an_upgrade_releases_nobody_even_where_the_plan_has_a_gap(site):
    await site.activate("watch", "red")
    await site.api("changes", {"stage": "alert", "colour": "green"})
    await site.api("changes", {"text": "Still burning"})
    assert await site.strength("scout") == "0/1 calling"
    site.skip_traffic()


async def test_a_released_role_that_matches_again_is_called_afresh(site):
    anna, finn = site.phones("Anna", "Finn")
    await site.activate("watch", location="sea", position=[64.2, -22.0])
    await finn.gets_sms("Pos 64.2").replies("1")
    await site.api("changes", {"location": "quay"})
    finn.gets_sms("RELEASED")
    assert "Pos" not in anna.gets_sms("North quay").text
    assert await finn.state() == "released"
    assert site.carrier.published("alerts/boat", kind="stand_down")

    await site.api("changes", {"location": "sea"})
    anna.gets_sms("RELEASED")
    assert finn.gets_sms("1=coming").text.startswith("WATCH")
    assert await site.strength("boat") == "0/1 calling"


async def test_someone_who_moves_between_roles_keeps_their_answer(open_site):
    site = await open_site(roster=ROSTER.replace("Anna Ek,command", 'Anna Ek,"command, boat"'))
    anna, finn = site.phones("Anna", "Finn")
    await site.activate("watch")
    await anna.gets_sms().replies("1")
    await site.api("changes", {"location": "sea"})
    anna.gets_sms("UPDATE", "Open sea")
    finn.gets_sms()
    assert await site.strength("boat") == "1/1 filled"


async def test_a_change_that_changes_nothing_or_is_invalid_sends_nothing(site):
    await site.activate("alert")
    site.skip_traffic()
    await site.api("changes", {"stage": "ALERT"})
    await site.api("changes", {"stage": "distress", "colour": "purple"}, status=422)
    assert (await site.read())["stage"] == "alert"


async def test_ok_to_an_update_is_not_a_yes(site):
    (anna,) = site.phones("Anna")
    await site.activate("watch")
    anna.gets_sms()
    await site.api("changes", {"text": "Now listing"})
    await anna.gets_sms("UPDATE").replies("ok")
    anna.gets_sms("NOT UNDERSTOOD")
    assert await anna.state() == "waiting"


async def test_an_activation_records_who_asked_and_the_first_report(site):
    await site.activate("watch", requested_by="Coast guard", first_report={"aboard": "212"})
    site.skip_traffic()
    assert "Requested by Coast guard\nPersons on board: 212" in (await site.log("activation"))[0]


async def test_a_position_may_be_written_as_on_a_chart(site):
    asked = {"plan": "port", "drill": False, "stage": "watch", "colour": "green", "location": "sea"}
    assert "64.1500,-21.8500" in str(await site.api("/incidents/preview", asked | {"position": "64°09.0'N 021°51.0'W"}))
    assert (await site.activate("watch", location="sea", position="64°09.0'N 021°51.0'W"))["position"] == [
        64.15,
        -21.85,
    ]
    assert (await site.api("changes", {"position": "6430.0N 02215.0W"}))["position"] == [64.5, -22.25]
    assert "add N or S" in str(await site.invalid("changes", {"position": "64 09 21 51"}))
    site.skip_traffic()
