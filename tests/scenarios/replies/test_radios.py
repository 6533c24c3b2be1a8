"""Texts and coded statuses from radios."""

import pytest

from channels.provider import Incoming
from policies.exchange.outcomes import Deferred, Refused
from policies.replies.senders import note_text_sent, sender_in
from tests.site.radios import RADIO_PLAN, RADIO_ROSTER, Radio


@pytest.fixture
async def site(open_site):
    site = await open_site(RADIO_PLAN, RADIO_ROSTER)
    yield site
    site.skip_traffic()


async def state(site, name, incident=None):
    return await site.phones(name)[0].state(incident)


async def boat(site, incident=None):
    return (await site.read(incident))["units"][0]["status"]


async def test_someone_with_only_a_radio_is_asked_chased_and_stood_down_on_it(site):
    finn = Radio(site, "6111234")
    await site.activate("alert", location="sea")
    finn.gets("Launch at once", "1=coming")
    await finn.writes("ok")
    finn.gets("NOTED", "counted as coming")
    await finn.presses(None)
    finn.gets("NOT UNDERSTOOD")
    await finn.presses("coming")
    assert not await site.alarms("unclear_reply")
    await site.clock.advance(21 * 60)
    finn.gets("OVERDUE")
    await finn.presses("arrived")
    assert await state(site, "Finn") == "arrived"
    await site.api("stand-down", {})
    finn.gets("STAND DOWN")


async def test_an_issi_is_not_a_phone_number_or_a_pager(site):
    await site.activate("alert", location="sea")
    await site.api("roles", {"role": "command"})
    for sender in ("6111234", "radio:6111234"):
        await site.inbound.text(Incoming(sender, sender, "2"))
    assert await state(site, "Finn") == "waiting"
    await Radio(site, "6111234").writes("1")
    assert [await state(site, name) for name in ("Finn", "Eva")] == ["coming", "informed"]
    await Radio(site, "6111234").writes("STOP")
    assert not site.hub.engine.state.opted_out


async def test_a_shared_radio_is_one_voice_and_the_latest_word_on_either_handset_stands(site):
    await site.activate("alert")
    shared, radio, (bo,) = Radio(site, "103"), Radio(site, "102"), site.phones("Bo")
    shared.gets("ALERT")
    await shared.presses("coming")
    await shared.writes("1")
    assert await site.strength("police") == "1/2 calling"
    await bo.replies("1")
    assert await site.strength("police") == "2/2 filled"
    await radio.presses("declined")
    assert await bo.state() == "declined"


async def test_a_status_has_no_ref_so_a_drill_cannot_swallow_a_withdrawal(site):
    finn = Radio(site, "6111234")
    live = await site.activate("alert", location="sea")
    await finn.presses("coming")
    await site.activate("alert", location="sea", drill=True)
    finn.unread()
    await finn.presses("declined")
    finn.gets("WHICH CALL-OUT", live["ref"])
    assert await state(site, "Finn", live) == "waiting"


async def test_a_status_call_goes_to_a_radio_where_there_is_no_phone(site):
    finn = Radio(site, "6111234")
    await site.activate("alert", location="sea")
    await finn.presses("coming")
    finn.unread()
    await site.api("status-calls", {"title": "Check", "roles": ["boat"], "every": "5m"})
    await site.clock.advance(301)
    assert any("STATUS CALL" in text for text in finn.unread())
    await finn.presses("all_well")
    await finn.presses("declined")
    assert any("Finn" in text and "radio" in text for text in await site.log("status"))
    assert await state(site, "Finn") == "declined"


@pytest.mark.parametrize(("issi", "who"), [("6111234", "radio 6111234"), ("7001", "Sea Rescue"), ("999", "radio:999")])
async def test_only_a_call_for_help_is_taken_from_a_talk_group_and_it_wakes_a_radio(site, issi, who):
    caller, jon = Radio(site, issi), Radio(site, "110")
    await site.activate("alert", location="sea")
    await caller.writes("1", overheard=True)
    await caller.presses("coming", overheard=True)
    assert (await state(site, "Finn"), await site.alarms()) == ("waiting", [])
    await caller.writes("mayday", overheard=True)
    jon.gets("EMERGENCY", who)
    await jon.presses("acknowledge")
    await site.clock.advance(200)
    assert not [text for text in jon.unread() if "EMERGENCY" in text]


async def test_a_vehicle_radio_calls_for_help_with_no_incident(site):
    await Radio(site, "7001").presses("need_help")
    Radio(site, "110").gets("EMERGENCY", "Sea Rescue")


async def test_a_unit_reports_by_its_own_radio_or_its_crews(site):
    finn, vessel = Radio(site, "6111234"), Radio(site, "7001")
    at_sea = await site.activate("alert", location="sea")
    ashore = await site.activate("watch")
    finn.unread()
    await finn.presses("en_route")
    finn.gets("NOT counted")
    assert [await boat(site, at_sea), await state(site, "Finn", at_sea)] == ["en_route", "waiting"]
    await vessel.presses("on_scene")
    assert [await boat(site, at_sea), await boat(site, ashore)] == ["on_scene", None]
    await site.api(f"/incidents/{at_sea['id']}/stand-down", {})
    await vessel.presses("available")
    assert [await boat(site, at_sea), await boat(site, ashore)] == ["available", None]


async def test_a_unit_status_that_fits_two_incidents_is_shown_and_not_applied(site):
    both = [await site.activate("alert", location="sea", drill=drill) for drill in (False, True)]
    await Radio(site, "7001").presses("en_route")
    assert [await boat(site, one) for one in both] == [None, None]
    assert "en route" in (await site.alarm_texts("unclear_reply"))[0]


@pytest.mark.parametrize("issi", ["7001", "6111234"])
async def test_a_drill_does_not_swallow_the_status_of_a_unit_that_a_live_incident_calls(site, issi):
    drill = await site.activate("alert", location="sea", drill=True)
    await Radio(site, "6111234").presses("coming")
    await Radio(site, issi).presses("en_route")
    live = await site.activate("alert", location="sea")
    await Radio(site, issi).presses("on_scene")
    assert [await boat(site, one) for one in (drill, live)] == ["en_route", None]
    assert any("on scene" in text and "not applied" in text for text in await site.alarm_texts("unclear_reply"))


@pytest.mark.parametrize(("issi", "names"), [("103", ("Cia Holm", "Dag Berg")), ("7001", ("Finn Sjö", "Sea Rescue"))])
async def test_a_call_for_help_from_a_shared_radio_names_all_who_may_have_sent_it(site, issi, names):
    await site.load(roster=RADIO_ROSTER.replace("boat,,6111234", "boat,,7001"))
    await site.activate("alert", location="sea")
    await Radio(site, issi).presses("need_help")
    Radio(site, "110").gets("EMERGENCY", *names)


@pytest.mark.parametrize("has_own_yes", [False, True])
async def test_a_no_from_a_shared_radio_is_put_to_a_holder_who_said_yes_by_phone(site, has_own_yes):
    await site.load(roster=RADIO_ROSTER.replace(",102,", ",103,"))
    await site.activate("alert")
    shared, (bo,) = Radio(site, "103"), site.phones("Bo")
    await bo.gets_sms().replies("1")
    if has_own_yes:
        await shared.writes("Cia 1")
    await shared.presses("declined")
    if not has_own_yes:
        bo.gets_sms("only if you confirm")
    await site.clock.advance(121)
    assert await bo.state() == ("coming" if has_own_yes else "waiting")


async def test_an_address_on_a_channel_with_no_provider_takes_no_waking_from_a_deputy(site):
    await site.load(roster="name,role,tier,phone,issi\nJon Borg,chief,1,,110\nKim Ås,chief,2,+46701740631,111\n")
    engine = site.hub.engine
    engine.channels = frozenset(engine.channels) - {"radio"}
    await site.inbound.text(Incoming("1", "+46701740699", "mayday"))
    await site.settle()
    site.phones("Kim")[0].is_woken("EMERGENCY")
    assert not [one for one in site.carrier.sent if one.channel == "radio"]


async def test_a_text_to_their_radio_does_not_change_which_incident_last_wrote_to_their_phone(site):
    first, second = await site.activate("alert"), await site.activate("alert")

    async def sent_by_radio(work):
        note_text_sent(work.state.active(), work.state.incidents[first["id"]], "radio:102")
        return {one.overview.id: bool(sender_in(one, "+46701740622").last_text()) for one in work.state.active()}

    assert await site.hub.engine.run(sent_by_radio) == {first["id"]: False, second["id"]: True}


@pytest.mark.parametrize("phone_first", [True, False])
async def test_a_shared_radios_yes_needs_a_name_while_another_holder_counts(site, phone_first):
    await site.load(roster=RADIO_ROSTER.replace("Dag Berg,police,,", "Dag Berg,police,+46701740624,"))
    await site.activate("alert")
    shared, (dag,) = Radio(site, "103"), site.phones("Dag")
    shared.unread()
    answers = [lambda: dag.replies("1"), lambda: shared.presses("coming")]
    for answer in (*(answers if phone_first else answers[::-1]), lambda: shared.writes("1")):
        await answer()
        assert await site.strength("police") == "1/2 calling"
    assert ["Dag Berg is counted" in text and "reply: Cia 1" in text for text in shared.unread()] == [True, True]
    assert await site.alarms("unclear_reply")
    await shared.writes("Cia 1")
    await shared.presses("arrived")
    assert (await site.strength("police"), await site.alarms("unclear_reply")) == ("2/2 filled", [])


@pytest.mark.parametrize("is_coded", [False, True])
async def test_a_no_to_a_talk_group_puts_a_counted_person_in_doubt(site, is_coded):
    finn, incident = Radio(site, "6111234"), await site.activate("alert", location="sea")
    await finn.presses("coming")
    finn.unread()
    await finn.writes("no", overheard=True)
    assert not finn.unread()
    await (
        finn.presses("declined", overheard=True) if is_coded else finn.writes(f"{incident['ref']} 2", overheard=True)
    )
    finn.gets("only if you confirm")
    await site.clock.advance(121)
    assert await state(site, "Finn") == "waiting"


async def test_a_units_radio_is_named_in_its_alarms(site):
    await Radio(site, "7001").presses("need_help")
    Radio(site, "110").gets("EMERGENCY", "Sea Rescue")
    await site.activate("alert", location="sea")
    await Radio(site, "7001").writes("Which berth?")
    assert (await site.alarm_texts("unclear_reply"))[0].startswith("A text came from the radio of Sea Rescue")


async def test_a_unit_that_had_checked_out_is_available_after_the_stand_down(site):
    incident = await site.activate("alert", location="sea")
    for status in ("en_route", "checked_out"):
        await Radio(site, "7001").presses(status)
    await site.api("stand-down", {})
    await Radio(site, "7001").presses("available")
    assert await boat(site, incident) == "available"


async def test_a_call_out_that_fails_after_its_answer_raises_no_alarm(site):
    site.carrier.spoil("radio", "6111234", Deferred("Busy", retry_after=5), Refused("Not reachable"))
    await site.activate("alert", location="sea")
    await Radio(site, "6111234").presses("coming")
    await site.clock.advance(10)
    assert (await state(site, "Finn"), await site.alarms("not_told")) == ("coming", [])
