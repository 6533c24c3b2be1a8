"""What is not certain is put back to the sender."""

import pytest

from tests.scenarios.variants import DEPUTY
from tests.site.site import PLAN, ROSTER

NOT_COUNTED = "You are NOT counted as coming"


@pytest.fixture
async def called(open_site):
    site = await open_site(roster=DEPUTY)
    await site.activate("watch")
    site.anna, site.kim = site.phones("Anna", "Kim")
    site.anna.gets_sms()
    return site


@pytest.fixture
async def counted(called):
    await called.anna.replies("1")
    await called.clock.advance(30)
    return called


async def standing(site):
    record = await site.anna.record()
    return record["state"], record["counts"], record["doubt"] and record["doubt"]["text"]


@pytest.mark.parametrize(
    "text", ["1", "yes", "On my way, 10 min", "Yes - Anna", "yes Anna Ek, Harbour", "1\nSent from my iPhone"]
)
async def test_a_plain_yes_stands_with_no_sms_back(called, text):
    await called.anna.replies(text)
    assert (await standing(called), await called.alarms()) == (("coming", True, None), [])


@pytest.mark.parametrize(
    ("text", "words"), [("ok", "counted as coming."), ("👍", "counted as coming."), ("15 min", "at 08:15")]
)
async def test_a_mere_ok_or_a_time_counts_and_is_read_back_once(called, text, words):
    await called.anna.replies(text)
    assert await standing(called) == ("coming", True, None)
    await called.anna.gets_sms(words, f"If wrong, reply {called.incident['ref']} 1=coming 2=no").replies(text)
    assert await called.alarms() == []


async def test_a_time_that_is_too_late_is_read_back_as_not_counting(site):
    finn, gro = site.phones("Finn", "Gro")
    await site.activate("watch", location="sea")
    await finn.gets_sms().replies("40 min")
    gro.gets_sms()
    await finn.gets_sms("You are NOT counted: 08:40 is too late").replies("15 min")
    finn.gets_sms("counted as coming, at 08:15")
    assert await site.strength("boat") == "1/1 filled"


@pytest.mark.parametrize("text", ["ok", "10 min"])
async def test_neither_overturns_a_no(called, text):
    await called.anna.replies("2")
    called.kim.gets_sms()
    await called.anna.replies(text)
    called.anna.gets_sms(NOT_COUNTED)
    assert await standing(called) == ("declined", False, text)


async def test_from_someone_counted_a_time_changes_the_eta_alone(counted):
    await counted.anna.replies("25 min")
    assert ((await counted.anna.record())["eta_minutes"], await standing(counted)) == (25, ("coming", True, None))


@pytest.mark.parametrize("text", ["no, free from 16:00", "no, at work until 22:00", "Can't get in"])
async def test_a_no_with_more_words_is_read_back_only_to_someone_who_was_counted(called, text):
    await called.anna.replies(text)
    called.kim.gets_sms()
    called.anna.gets_nothing()
    await called.anna.replies("1")
    await called.anna.replies(text)
    called.anna.gets_sms(NOT_COUNTED, "1=coming")
    assert (await standing(called))[1] is False


@pytest.mark.parametrize(
    "text", ["noted", "Will reply in 5 min", "Yes - Tenerife", "Sorry, car trouble", "Which gate?"]
)
async def test_from_someone_not_yet_counted_all_else_is_asked_about_once(called, text):
    await called.anna.replies(text)
    await called.anna.gets_sms(NOT_COUNTED, "1=coming 2=no").replies("ok")
    called.anna.gets_sms(NOT_COUNTED, "1=coming 2=no")
    await called.anna.replies("what?")
    assert await standing(called) == ("waiting", False, f"{text}\nok\nwhat?")
    assert text in (await called.alarms("unclear_reply"))[0]["text"]
    await called.anna.replies("1")
    assert (await standing(called), await called.alarms()) == (("coming", True, None), [])


@pytest.mark.parametrize(("text", "alarms"), [("thanks", 0), ("Message received", 0), ("Yes - Tenerife", 1)])
async def test_thanks_or_a_yes_with_words_left_over_changes_nothing_for_someone_counted(counted, text, alarms):
    await counted.anna.replies(text)
    await counted.clock.advance(minutes=10)
    assert (await standing(counted), len(await counted.alarms())) == (("coming", True, None), alarms)


@pytest.mark.parametrize("text", ["Sorry meant 2", "maybe", "yes but not sure about the car"])
async def test_what_may_be_a_withdrawal_stops_counting_at_once(counted, text):
    await counted.anna.replies(text)
    assert await standing(counted) == ("waiting", False, text)
    assert (await counted.anna.record())["not_counted"] == "doubt"
    counted.kim.gets_sms("WATCH")
    await counted.anna.gets_sms(NOT_COUNTED).replies("1")
    assert (await counted.strength("command"), await counted.alarms()) == ("1/1 filled", [])


async def test_a_word_that_opts_out_is_asked_about_by_voice(counted):
    await counted.anna.replies("CANCEL")
    assert await standing(counted) == ("waiting", False, "CANCEL")
    counted.kim.gets_sms()
    await counted.anna.gets_call("NOT counted").presses("2")
    assert await standing(counted) == ("declined", False, None)


async def test_any_other_text_stops_counting_unless_it_is_confirmed_in_time(counted):
    await counted.anna.replies("Which gate?")
    counted.anna.gets_sms("only if you confirm within 2 min")
    assert (await counted.anna.record())["doubt"] == {
        "text": "Which gate?",
        "since": "2027-01-15T08:00:30Z",
        "counts_until": "2027-01-15T08:02:30Z",
    }
    (alarm,) = await counted.alarms()
    await counted.api(f"alarms/{alarm['id']}/acknowledge", {})
    await counted.restart(down_for=60)
    await counted.anna.replies("ok")
    await counted.anna.gets_sms("only if you confirm within 1 min", "1=coming").replies("10 min")
    await counted.clock.advance(59)
    assert await counted.strength("command") == "1/1 filled"
    await counted.clock.advance(1)
    assert await standing(counted) == ("waiting", False, "Which gate?")
    counted.kim.gets_sms("WATCH")
    await counted.anna.gets_call("NOT counted").presses("1")
    assert await standing(counted) == ("coming", True, None)


async def test_a_misgiving_cuts_that_time_short_without_a_second_question(counted):
    await counted.anna.replies("Which gate?")
    await counted.anna.gets_sms().replies("Sorry meant 2")
    assert await counted.strength("command") == "0/1 calling"
    counted.kim.gets_sms()


async def test_someone_on_their_way_who_goes_on_writing_is_read_by_a_person(counted):
    (jon,) = counted.phones("Jon")
    await counted.anna.replies("Sorry, the bridge")
    await counted.kim.gets_sms().replies("1")
    await counted.clock.advance(minutes=5)
    jon.gets_nothing()
    await counted.anna.gets_sms().replies("water everywhere")
    await counted.clock.advance(60)
    jon.is_woken("Unread text: Anna Ek", "water everywhere")


@pytest.mark.parametrize("before", ["2", "Sorry meant 2"])
async def test_words_that_reverse_a_no_or_end_a_doubt_are_read_back(counted, before):
    await counted.anna.replies(before)
    counted.skip_traffic()
    await counted.anna.replies("yes")
    counted.anna.gets_sms("You are counted as coming.")


async def test_all_good_is_no_answer_to_a_callout(called):
    await called.anna.replies("all good")
    called.anna.gets_sms(NOT_COUNTED)


async def test_what_those_who_were_out_write_after_the_stand_down_is_shown(counted):
    await counted.api("stand-down", {})
    await counted.anna.gets_sms().replies("thanks")
    assert await counted.api("/alarms") == {"alarms": []}
    await counted.anna.replies("the trailer has come off")
    await counted.clock.advance(minutes=10)
    (alarm,) = (await counted.api("/alarms"))["alarms"]
    assert (alarm["quotes"], alarm["of_site"]) == (["the trailer has come off"], True)


async def test_a_name_says_who_holds_a_shared_phone(open_site):
    site = await open_site(roster=ROSTER.replace("+46701740623", "+46701740622"))
    bo, cia = site.phones("Bo", "Cia")
    await site.activate("alert")
    for text in ("Cia 1", "1 10"):
        await bo.replies(text)
    assert [await bo.state(), await cia.state()] == ["waiting", "coming"]
    site.skip_traffic()


async def test_the_plan_sets_the_time(open_site):
    site = await open_site(PLAN + "confirm_within: 5m\n")
    (anna,) = site.phones("Anna")
    await site.activate("watch")
    await anna.gets_sms().replies("1")
    await anna.replies("Which gate?")
    await site.clock.advance(minutes=4)
    await anna.gets_sms("within 5 min").replies("1")
    await site.clock.advance(minutes=10)
    assert await site.strength("command") == "1/1 filled"


@pytest.mark.parametrize(("answer", "words"), [("coming", "You are counted as coming."), ("declined", NOT_COUNTED)])
async def test_a_coordinator_settles_it_and_the_phone_is_told(counted, answer, words):
    await counted.anna.replies("Sorry meant 2")
    counted.skip_traffic()
    await counted.api("answers", {"person": counted.anna.id, "answer": answer}, role="coordinator")
    counted.anna.gets_sms(words)
    assert (await standing(counted), await counted.alarms()) == ((answer, answer == "coming", None), [])


async def test_an_automatic_reply_changes_nothing_and_gets_no_answer(called):
    automatic = (
        "I'm driving with Do Not Disturb While Driving turned on. I'll see your message when I get where I'm going."
    )
    await called.anna.replies(automatic)
    assert await standing(called) == ("waiting", False, None)
    await called.anna.replies("1")
    await called.anna.replies(automatic)
    assert (await standing(called), await called.alarms()) == (("coming", True, None), [])


async def test_texts_that_overtake_one_another_are_taken_in_the_order_of_writing(called):
    began = called.clock.now()
    await called.clock.advance(60)
    await called.anna.replies("Sorry meant 2", sent_at=began + 20)
    await called.anna.replies("1", sent_at=began + 10)
    assert await standing(called) == ("waiting", False, "Sorry meant 2")
    await called.anna.replies("1", sent_at=began + 40)
    await called.anna.replies("maybe not", sent_at=began + 30)
    assert await standing(called) == ("coming", True, None)
    called.skip_traffic()


async def test_a_no_that_only_another_clock_dates_before_the_yes_is_asked_about(called):
    await called.clock.advance(60)
    await called.anna.replies("1")
    await called.anna.replies("2", sent_at=called.clock.now() - 30)
    called.anna.gets_sms("only if you confirm")
    assert await called.alarms("unclear_reply")
    await called.clock.advance(minutes=2)
    assert await called.strength("command") == "0/1 calling"
    called.skip_traffic()


@pytest.mark.parametrize("text", ["no casualties here", "Can't get in", "no", "Sorry, gate is locked", "Which boat?"])
async def test_someone_on_scene_writes_reports(called, text):
    await called.anna.replies("arrived")
    await called.anna.replies(text)
    assert await standing(called) == ("arrived", True, None)
    assert [(alarm["kind"], alarm["quotes"]) for alarm in await called.alarms()] == [("status_report", [text])]
    await called.anna.replies("thanks")
    await called.anna.replies("Going home")
    assert await called.anna.state() == "declined"
    called.skip_traffic()


async def test_leaving_now_is_a_yes_from_home_and_a_withdrawal_from_the_scene(called):
    await called.anna.replies("leaving now")
    called.anna.gets_sms("You are counted as coming.")
    await called.anna.replies("arrived")
    await called.anna.replies("leaving now")
    called.anna.gets_sms(NOT_COUNTED)
    called.kim.gets_sms()


async def test_a_status_call_answered_by_keypad_is_followed_by_reports_for_five_minutes(open_site):
    site = await open_site(PLAN + "status_calls: {check: {title: Check, every: 15m, roles: [command]}}\n", DEPUTY)
    anna, kim = site.phones("Anna", "Kim")
    await site.activate("watch")
    await anna.gets_sms().replies("1")
    await site.clock.advance(minutes=15)
    await anna.gets_call().presses("5")
    await site.clock.advance(59, minutes=4)
    await anna.replies("no")
    assert await site.strength("command") == "1/1 filled"
    await site.clock.advance(1)
    await anna.replies("no")
    kim.gets_sms()


async def test_where_they_are_heading_and_what_they_add_are_shown(called):
    await called.anna.replies("1 gate 2")
    await called.anna.replies("1\nBringing the dog")
    record = await called.anna.record()
    assert (record["counts"], record["heading_to"], record["note"]) == (True, "Gate 2", "Bringing the dog")
    await called.anna.replies("1\nnot sure about the car")
    assert (await standing(called))[:2] == ("waiting", False)
    called.skip_traffic()


@pytest.mark.parametrize("asks_after", [60, 180])
async def test_a_question_does_not_revive_a_yes_that_lapsed_by_silence(open_site, asks_after):
    site = await open_site(PLAN.replace("within: 20m", "within: 20m, check_in: yes") + "confirm_within: 2m\n")
    (finn,) = site.phones("Finn")
    await site.activate("watch", location="sea")
    await finn.replies("1")
    await site.clock.advance(20 * 60 + asks_after)
    await finn.replies("Which gate?")
    await site.clock.advance(70)
    assert not (await finn.record())["counts"]
    site.skip_traffic()
