"""The alarms, log entries and texts that replies lead to, word for word."""

import pytest

from tests.scenarios.variants import DEPUTY, STRANGER
from tests.site.site import PLAN

CHECK = "status_calls: {check: {title: Check, every: 15m, roles: [command], channel: sms}}\n"


@pytest.fixture
async def site(open_site):
    site = await open_site(PLAN + CHECK, DEPUTY)
    site.anna, site.kim, site.jon = site.phones("Anna", "Kim", "Jon")
    await site.activate("watch")
    site.anna.gets_sms()
    yield site
    site.skip_traffic()


async def shown(site, incident=None):
    alarms = (await site.read(incident))["alarms"]
    return [(one["kind"], one["role"], one["name"], one["text"]) for one in alarms if one["kind"] != "role_unfilled"]


async def entries(site, kind):
    return [(one["actor"], one["text"]) for one in (await site.api("log"))["entries"] if one["kind"] == kind]


@pytest.mark.parametrize(
    ("texts", "what"),
    [
        (["Which gate?"], "sent a reply that was not understood"),
        (["2", "ok"], "sent a reply that may or may not be a yes"),
        (["STOP"], "has opted out of SMS by replying"),
        (["Automatic reply: out of office"], "has a phone that answers by itself"),
    ],
)
async def test_the_alarm_says_what_was_unclear(site, texts, what):
    for text in texts:
        await site.anna.replies(text)
    assert (await shown(site))[0] == ("unclear_reply", "command", "Anna Ek", f"Anna Ek {what}: “{texts[-1]}”")
    assert await entries(site, "reply") == [("Anna Ek", text) for text in texts]


async def test_a_text_for_either_of_two_incidents_is_shown_in_both_and_asked_about_once(site):
    first, second = site.incident, await site.activate("watch", location="sea")
    await site.api("people", {"person": site.anna.id, "role": "boat"})
    site.skip_traffic()
    await site.anna.replies("1")
    one, other = first["ref"], second["ref"]
    text = f"Anna Ek replied without saying which of {one}, {other} they mean: “1”"
    assert [await shown(site, first), await shown(site)] == [
        [("unclear_reply", role, "Anna Ek", text)] for role in ("command", "boat")
    ]
    assert site.anna.gets_sms().text.splitlines() == [
        "WHICH CALL-OUT?",
        f"{one} North quay: You are NOT counted as coming.",
        f"{other} Open sea: You are NOT counted as coming.",
        f"Reply {one} 1 or {other} 1 (1=yes 2=no 3=only if needed)",
    ]


async def test_a_text_that_is_older_than_one_answer_still_leaves_the_other_incident_in_doubt(site):
    first, second = site.incident, await site.activate("watch", drill=True)
    await site.clock.advance(60)
    await site.anna.replies(f"{second['ref']} 1", sent_at=site.clock.now() - 40)
    await site.anna.replies(f"{first['ref']} 1")
    await site.anna.replies("Sorry meant 2", sent_at=site.clock.now() - 20)
    assert [(await site.anna.record(one))["counts"] for one in (first, second)] == [True, False]


async def test_a_no_that_is_dated_before_the_yes_is_shown_and_wakes_nobody(site):
    await site.clock.advance(60)
    await site.anna.replies("1")
    await site.anna.replies("2", sent_at=site.clock.now() - 30)
    text = "Anna Ek cannot come (SMS), dated before their yes but received after it"
    assert await shown(site) == [("unclear_reply", "command", "Anna Ek", text)]
    assert (await site.anna.record())["doubt"]["text"] == "Anna Ek cannot come (SMS)"
    await site.clock.advance(90)
    site.jon.gets_nothing()


async def test_an_answer_to_an_earlier_callout_is_logged_and_not_applied(site):
    await site.api("releases", {"person": site.anna.id})
    await site.clock.advance(60)
    await site.api("people", {"person": site.anna.id})
    await site.anna.replies(f"{site.incident['ref']} 1", sent_at=site.clock.now() - 3)
    assert await site.anna.state() == "waiting"
    assert await entries(site, "answer") == [
        ("Anna Ek", "Not applied, since it answers an earlier call-out: Anna Ek is coming (SMS)")
    ]


async def test_thanks_do_not_silence_an_alarm_that_is_to_wake_someone(site):
    for text in ("1", "Which gate?", "Hello?", "ok", "Yes - Tenerife"):
        await site.anna.replies(text)
    await site.clock.advance(60)
    site.jon.is_woken("Unread text: Anna Ek")


async def test_someone_released_is_shown_unless_they_only_nod_or_say_no(site):
    await site.api("releases", {"person": site.anna.id})
    for text in ("ok", "thanks", "2"):
        await site.anna.replies(text)
    assert await shown(site) == []
    await site.anna.replies("1")
    assert await shown(site) == [
        ("unclear_reply", None, "Anna Ek", "Anna Ek is not called to this incident, and replied: “1”")
    ]


async def test_a_destination_and_a_note_last_as_long_as_the_yes(site):
    seen = []
    for text in ("1 gate 2\nWith the dog", "1 10", "arrived", "2", "1"):
        await site.anna.replies(text)
        record = await site.anna.record()
        seen.append((record["heading_to"], record["note"]))
    assert seen == [("Gate 2", "With the dog")] * 2 + [(None, "With the dog")] + [(None, None)] * 2


@pytest.mark.parametrize(
    ("text", "logged", "state"),
    [
        ("all good", "reports that all is well", "coming"),
        ("roger", "reports that all is well", "coming"),
        ("arrived", "reports that all is well", "arrived"),
        ("9", "NEEDS HELP", "coming"),
        ("SOS", "NEEDS HELP: SOS", "coming"),
        ("10 min", "reports: 10 min", "coming"),
        ("can't come", "reports: can't come", "coming"),
    ],
)
async def test_what_a_text_is_during_a_status_call(site, text, logged, state):
    await site.anna.replies("1")
    await site.clock.advance(minutes=15)
    await site.anna.gets_sms("STATUS CALL").replies(text)
    assert (await entries(site, "status"), await site.anna.state()) == ([("Anna Ek", f"Anna Ek {logged} (SMS)")], state)


async def test_an_ok_to_something_else_does_not_answer_a_status_call(site):
    await site.anna.replies("1")
    await site.clock.advance(minutes=15)
    await site.api("messages", {"text": "Use the north gate"})
    await site.anna.replies("ok")
    assert await entries(site, "status") == []


async def test_calls_for_help_and_strangers_are_named_in_their_alarms(site):
    (stranger,) = site.phones("Ida")
    await stranger.replies("Shall I come?")
    stranger.number = STRANGER
    for phone, text in [(stranger, "STOP"), (stranger, "SOS"), (site.anna, "mayday")]:
        await phone.replies(text)
    assert await shown(site) == [
        ("need_help", None, None, f"Someone unknown NEEDS HELP: “{STRANGER}: SOS”"),
        ("need_help", "command", "Anna Ek", "Anna Ek NEEDS HELP: “mayday”"),
        ("unclear_reply", None, None, "Texts came from people who were not called: “Ida Skog: Shall I come?”"),
    ]


@pytest.mark.parametrize(
    ("reply", "line"),
    [("3 but it takes a while", "You are counted only if needed."), ("no, at work", "You are NOT counted as coming.")],
)
async def test_a_read_back_says_what_stands_and_how_to_correct_it(site, reply, line):
    await site.anna.replies("1")
    await site.anna.replies(reply)
    assert site.anna.gets_sms().text == f"NOTED\n{line}\nIf wrong, reply {site.incident['ref']} 1=coming 2=no"


async def test_a_question_goes_to_the_phone_that_wrote_and_both_phones_speak_for_them(open_site):
    rows = ["Anna Ek,command,+46701740621 / +46701740639", "Finn Sjö,boat,+46701740621"]
    site = await open_site(roster="\n".join(("name,role,phone", *rows)))
    anna, other, finn = site.phones("Anna", "Anna", "Finn")
    other.number = "+46701740639"
    ashore = await site.activate("watch")
    site.skip_traffic()
    await anna.replies("1")
    await other.replies("Which gate?")
    anna.gets_nothing()
    await other.gets_sms("NOT UNDERSTOOD").replies("1")
    at_sea = await site.activate("watch", location="sea")
    await finn.replies(f"{at_sea['ref']} 1")
    assert [(await anna.record(ashore))["counts"], (await finn.record())["counts"]] == [False, True]
    site.skip_traffic()


async def test_a_release_that_a_change_brings_has_no_note(site):
    await site.api("changes", {"location": "sea"})
    assert site.anna.gets_sms().text == f"RELEASED\nOpen sea\nYou are no longer needed.\nRef {site.incident['ref']}"
    assert await site.log("release") == ["Command is released"]


@pytest.mark.parametrize("texts", [("5",), ("1", "all good")])
async def test_all_is_well_may_be_said_unasked(site, texts):
    for text in texts:
        await site.anna.replies(text)
    assert await site.log("status") == ["Anna Ek reports that all is well (SMS)"]
    site.anna.gets_nothing()


async def test_a_7_for_an_alarm_that_someone_else_has_taken_is_no_unclear_reply(open_site):
    site = await open_site(roster="name,role,phone\nJon Borg,chief;police,+46701740630")
    await site.activate("alert")
    for alarm in await site.alarms():
        await site.api(f"alarms/{alarm['id']}/acknowledge", {})
    site.skip_traffic()
    await site.phones("Jon")[0].replies("7")
    assert await site.alarms("unclear_reply") == []
    assert site.unread() == []
