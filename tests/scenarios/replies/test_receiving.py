"""Replies as people write them: unclear, late, twice, about another incident, or from a stranger."""

from functools import partial

import pytest

from dispatcher.commands.phone_calls import press_key
from tests.scenarios.variants import STRANGER
from tests.site.site import ROSTER


async def two_callouts(site):
    """Anna is called to both."""
    incidents = await site.activate("watch"), await site.activate("watch", text="A second ship")
    site.skip_traffic()
    return incidents


async def test_an_unclear_reply_counts_for_nothing_gets_one_hint_and_is_settled_in_one_step(site):
    (anna,) = site.phones("Anna")
    ref = (await site.activate("watch"))["ref"]
    await anna.gets_sms(ref).replies("who is this?")
    await anna.gets_sms("NOT UNDERSTOOD", ref).replies("maybe")
    anna.gets_nothing()
    assert await site.strength("command") == "0/1 calling"
    (alarm,) = await site.alarms("unclear_reply")
    assert "“who is this?”, “maybe”" in alarm["text"]

    await site.api("answers", {"person": alarm["person"], "answer": "coming"}, role="coordinator")
    anna.gets_sms("You are counted as coming")
    assert await site.strength("command") == "1/1 filled"
    assert not await site.alarms()


async def test_an_unclear_reply_leaves_the_earlier_answer_standing_and_a_clear_one_settles_it(site):
    (anna,) = site.phones("Anna")
    await site.activate("watch")
    await anna.gets_sms().replies("1")
    await anna.replies("the car is making a noise")
    anna.gets_sms("NOT UNDERSTOOD")
    assert await anna.state() == "coming"
    assert await site.alarms("unclear_reply")
    await anna.replies("coming, 25 min")
    assert (await anna.record())["eta_minutes"] == 25
    assert not await site.alarms()


async def test_a_receipt_a_voicemail_and_an_opened_link_are_not_answers(site):
    (anna,) = site.phones("Anna")
    await site.activate("watch")
    await anna.gets_sms().is_reported("delivered")
    assert (await site.http.get(anna.gets_mail().link + "?answer=coming")).status_code == 200
    await site.clock.advance(minutes=2)
    await anna.gets_call().is_reported("delivered")
    assert await anna.state() == "waiting"


async def test_with_two_callouts_a_bare_reply_counts_in_neither_and_a_ref_decides(site):
    (anna,) = site.phones("Anna")
    first, second = await two_callouts(site)
    await anna.replies("1")
    await anna.gets_sms("WHICH", first["ref"], second["ref"]).replies("1")
    anna.gets_nothing()
    assert [await anna.state(first), await anna.state(second)] == ["waiting", "waiting"]

    await anna.replies(f"{first['ref'].lower()} 1")
    assert [await anna.state(first), await anna.state(second)] == ["coming", "waiting"]
    assert (await site.read(first))["alarms"] == await site.alarms("unclear_reply") == []
    await anna.replies(f"{second['ref']} 1")
    assert [await anna.state(first), await anna.state(second)] == ["waiting", "coming"]
    anna.gets_sms(f"You now count here, not in {first['ref']}")
    await anna.replies("2")  # the only one that still has her
    assert [await anna.state(first), await anna.state(second)] == ["waiting", "declined"]
    site.skip_traffic()  # the chief hears that the other is short


async def test_a_reply_that_names_two_incidents_or_a_mistyped_ref_is_not_guessed(site):
    (anna,) = site.phones("Anna")
    first, second = await two_callouts(site)
    await anna.replies(f"{first['ref']} 1 {second['ref']} 2")
    anna.gets_sms("WHICH")
    await anna.replies(f"{second['ref']} 1")
    mistyped = next(ref for ref in ("K47", "K48", "K49") if ref not in (first["ref"], second["ref"]))
    site.phones("Jon")[0].is_woken("Command 0/1", first["ref"])
    await anna.replies(f"{mistyped} 1")
    anna.gets_sms("You are NOT counted", first["ref"])
    assert [await anna.state(first), await anna.state(second)] == ["waiting", "coming"]


async def test_a_reply_naming_a_finished_incident_is_logged_there_and_applied_to_no_other(site):
    (anna,) = site.phones("Anna")
    finished = await site.activate("watch")
    await site.api("stand-down", {})
    await site.restart(down_for=2 * 24 * 3600)
    assert (await site.activate("watch"))["ref"] != finished["ref"]
    site.skip_traffic()

    await anna.replies(f"{finished['ref']} 1")
    assert await anna.state() == "waiting"
    anna.gets_sms("You are NOT counted", site.incident["ref"])
    site.incident = finished
    assert await site.log("reply") == [f"{finished['ref']} 1"]
    assert (await anna.record())["answer"] is None


async def test_the_latest_answer_stands_by_when_it_was_given(site):
    (anna,) = site.phones("Anna")
    await site.activate("watch")
    called_at = anna.gets_sms().at
    await site.clock.advance(60)
    await anna.replies("1", sent_at=called_at + 40)
    await anna.replies("2", sent_at=called_at + 20)
    assert await anna.state() == "coming"
    assert "a later answer stands" in (await site.log("answer"))[-1]


async def test_a_text_written_before_the_callout_does_not_answer_it(site):
    (anna,) = site.phones("Anna")
    await site.activate("watch")
    await anna.replies("1", sent_at=anna.gets_sms().at - 30)
    anna.gets_sms("NOT UNDERSTOOD")
    assert await site.alarms("unclear_reply")
    assert await anna.state() == "waiting"


async def test_a_text_is_applied_once_even_across_a_restart(site):
    (anna,) = site.phones("Anna")
    await site.activate("watch")
    await anna.gets_sms().replies("coming, 30 min", text_id="first")
    await anna.replies("coming, 10 min", text_id="second")
    await site.restart(down_for=5)
    await anna.replies("coming, 30 min", text_id="first")
    assert (await anna.record())["eta_minutes"] == 10
    assert await site.log("reply") == ["coming, 30 min", "coming, 10 min"]


@pytest.mark.parametrize("assent", ["ok", "👍"])
async def test_a_mere_ok_is_a_yes_only_straight_after_the_callout(site, assent):
    anna, bo, cia = site.phones("Anna", "Bo", "Cia")
    await site.activate("alert")
    await anna.gets_sms().replies(assent)
    await bo.gets_sms().replies("who is this?")
    await bo.gets_sms("NOT UNDERSTOOD").replies(assent)
    await site.api("messages", {"text": "Use the north gate", "roles": ["police"]})
    site.skip_traffic()
    await cia.replies(assent)
    cia.gets_sms("NOT UNDERSTOOD")
    assert [await one.state() for one in (anna, bo, cia)] == ["coming", "waiting", "waiting"]


async def test_ok_to_the_stand_down_of_one_incident_is_not_a_yes_to_another(site):
    (anna,) = site.phones("Anna")
    first, _ = await two_callouts(site)
    await site.api("stand-down", {})
    await anna.gets_sms("STAND DOWN").replies("ok")
    anna.gets_sms("NOT UNDERSTOOD", first["ref"])
    assert await anna.state(first) == "waiting"


async def test_texts_from_unknown_numbers_are_kept_and_get_no_hint(site):
    anna, stranger = site.phones("Anna", "Anna")
    stranger.number = STRANGER
    await stranger.replies("hello?")
    ref = (await site.activate("watch"))["ref"]
    for text in ("1", f"{ref} 1", "<b>who</b>"):
        await site.clock.advance(1)
        await stranger.replies(text)
    await anna.gets_sms().replies("coming")  # in the same instant as the last, across a page's end
    assert f"{STRANGER}: {ref} 1" in (await site.alarms("unclear_reply"))[0]["text"]

    texts, cursor = [], ""
    while cursor is not None:
        page = await site.api("/texts", params={"limit": 1, "cursor": cursor}, role="coordinator")
        texts, cursor = texts + page["texts"], page["next_cursor"]
    assert {(one["text"], *one["names"]) for one in texts[:2]} == {("coming", "Anna Ek"), ("<b>who</b>",)}
    older = [(one["sender"], one["text"], one["incident"]) for one in texts[2:]]
    assert older == [(STRANGER, f"{ref} 1", site.incident["id"]), (STRANGER, "1", None), (STRANGER, "hello?", None)]
    await site.api("/texts", role="viewer", status=403)
    await site.api("/texts?cursor=soon", status=422)


@pytest.mark.parametrize("written", ["0046701740621", "46701740621", "+46 70-174 06 21"])
async def test_the_senders_number_is_normalised(site, written):
    (anna,) = site.phones("Anna")
    await site.activate("watch")
    anna.gets_sms()
    anna.number = written
    await anna.replies("1", text_id="only")
    assert await anna.state() == "coming"


async def test_each_is_written_to_in_their_language_and_may_answer_in_any(open_site):
    roster = "name,role,phone,language\nAnna Ek,command,+46701740621,sv\nBo Lind,police,+46701740622,\n"
    site = await open_site(roster=roster + "Cia Holm,police,+46701740623,sv\n")
    anna, bo, cia = site.phones("Anna", "Bo", "Cia")
    await site.activate("alert")
    await anna.gets_sms("1=kommer").replies("vem är det?")
    await anna.gets_sms("OKLART SVAR").replies("on my way")
    await bo.gets_sms("1=coming").replies("Já")
    cia.gets_sms("1=kommer")
    await site.clock.advance(minutes=2)
    call = cia.gets_call("Tryck 1")
    assert (await call.presses("1")).language == call.outgoing.language == "sv"
    assert [await one.state() for one in (anna, bo, cia)] == ["coming"] * 3


async def test_someone_who_rings_back_hears_their_callout_and_can_answer(site):
    anna, hans = site.phones("Anna", "Hans")
    await site.activate("watch", text="Ferry aground")
    anna.gets_sms()
    heard = await anna.rings_back()
    assert all(words in heard.text for words in ("Ferry aground", "Press 1"))
    assert await anna.state() == "waiting"

    async def press(digit):
        return await site.run(partial(press_key, attempt=heard.keys_for, press_id=digit, digits=digit))

    assert (await press("8")).keys_for == heard.keys_for
    await press("3")
    site.skip_traffic()  # the chief hears that the role is short
    assert "recorded as coming" in (await press("1")).text
    await press("3")  # the provider repeats its report
    assert await anna.state() == "coming"
    assert "no active call-out" in (await hans.rings_back()).text

    await site.api("stand-down", {})
    site.skip_traffic()
    assert "no longer needed" in (await anna.rings_back()).text
    assert "no longer needed" in (await press("2")).text


async def test_a_held_up_yes_from_a_shared_phone_is_not_for_someone_called_since(open_site):
    site = await open_site(roster=ROSTER.replace("+46701740629", "+46701740622"))  # Ida has Bo's phone
    bo, cia, dag, ida = site.phones("Bo", "Cia", "Dag", "Ida")
    await site.activate("alert")
    written_at = site.clock.now() + 5
    await site.clock.advance(minutes=1)
    for other in (cia, dag):
        await site.api("answers", {"person": other.id, "answer": "coming"})
    await site.api("roles", {"role": "scout"})
    await bo.replies("1", sent_at=written_at)
    assert (await bo.state(), await ida.state()) == ("coming", "waiting")
    site.skip_traffic()
