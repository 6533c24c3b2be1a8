"""Those who are only informed are asked nothing and fill nothing, but they must be reached."""

from policies.exchange.outcomes import Deferred, Refused
from tests.site.station import PLAN, ROSTER, called_out, texts


async def test_they_are_told_once_and_then_of_changes_messages_and_the_end(open_site):
    site = await called_out(open_site, "alert")
    finn, hans = site.phones("Finn", "Hans")
    await finn.replies("1")
    await site.clock.advance(minutes=30)
    assert (await site.strength("hospital"), await hans.state()) == ("0/0 informed", "informed")
    assert (await site.read())["promised_at"]
    for path, body in (("changes", {"text": "Fire"}), ("messages", {"text": "Ten hurt"}), ("stand-down", {})):
        await site.api(path, body)
        assert ["1=" in text for text in texts(site, hans)] == [False]


async def test_the_role_is_informed_only_once_a_message_has_left(open_site):
    site = await open_site(plan=PLAN, roster=ROSTER)
    (hans,) = site.phones("Hans")
    site.carrier.spoil("sms", hans.number, Deferred("Busy", 30))
    await site.activate("alert")
    assert (await site.strength("hospital"), await hans.state()) == ("0/0 calling", "waiting")
    await site.clock.advance(30)
    assert (await site.strength("hospital"), await hans.state()) == ("0/0 informed", "informed")
    site.skip_traffic()


async def test_the_reserve_is_told_when_a_text_is_reported_lost_and_then_the_chief_is_woken(open_site):
    site = await open_site(plan=PLAN, roster=ROSTER)
    (hans, ida, jon), site.carrier.receipts = site.phones("Hans", "Ida", "Jon"), False
    await site.activate("alert")
    await hans.gets_sms().is_reported("failed", reason="No such number")
    assert (await site.strength("hospital"), await hans.state()) == ("0/0 informed", "unreachable")
    await ida.gets_sms("FOR INFORMATION").is_reported("failed", reason="No such number")
    assert await site.strength("hospital") == "0/0 unfilled"
    assert await site.alarm_texts() == ["Hospital could not be informed: no message has reached anyone in it"]
    assert "0/0" not in jon.is_woken("Hospital").text
    site.skip_traffic()


async def test_a_corrected_number_is_told(open_site):
    site = await open_site(plan=PLAN, roster=ROSTER)
    for phone in site.phones("Hans", "Ida"):
        site.carrier.spoil("sms", phone.number, Refused("No such number"))
    await site.activate("alert")
    await site.load(roster=ROSTER.replace("+46701740628", "+46701740640"))
    await site.clock.advance(5)
    assert (len(texts(site, *site.phones("Hans"))), await site.strength("hospital")) == (1, "0/0 informed")


async def test_their_replies_fill_nothing_and_an_offer_to_come_is_answered(open_site):
    site = await called_out(open_site, "alert")
    (hans,) = site.phones("Hans")
    await hans.replies("ok")
    assert await site.alarms() == []
    await hans.replies("1")
    hans.gets_sms("NOT called out")
    await hans.replies("1")
    assert (await hans.state(), len(await site.alarms("unclear_reply"))) == ("informed", 1)
    assert "only informed" in await site.conflict("answers", {"person": hans.id, "answer": "coming"})


async def test_being_informed_of_one_incident_does_not_make_an_answer_to_another_unclear(open_site):
    site = await called_out(open_site, "distress")
    first, (finn,) = site.incident, site.phones("Finn")
    await site.activate("watch")
    site.skip_traffic()
    await finn.replies("1")
    assert await finn.state(first) == "coming"


async def test_the_informed_are_called_out_when_their_order_rises(open_site):
    site = await called_out(open_site, "watch")
    (finn,) = site.phones("Finn")
    await site.api("changes", {"stage": "alert"})
    assert ["1=can stand by" in text for text in texts(site, finn)] == [True]
    assert await site.strength("boat") == "0/1 calling"


async def test_nobody_is_woken_while_a_reserve_is_being_told(open_site):
    plan = PLAN.replace("    - {tier: 2,", "    - {report_to: chief}\n    - {tier: 2,")
    site = await open_site(plan=plan, roster=ROSTER.replace("Hans Dal,hospital,1", "Hans Dal,hospital,2"))
    await site.activate("alert")
    assert (await site.strength("hospital"), texts(site, *site.phones("Jon"))) == ("0/0 informed", [])


async def test_a_role_stays_informed_while_its_one_member_is_asked_anew_for_another(open_site):
    roster = ROSTER.replace("Hans Dal,hospital,1,+46701740628", "Finn Sjö,hospital,1,+46701740626")
    site = await called_out(open_site, "alert", roster=roster)
    await site.api("changes", {"stage": "distress"})
    assert (await site.log("role_informed"), texts(site, *site.phones("Ida"))) == (["Hospital has been informed"], [])


async def test_an_unconfirmed_relay_that_becomes_only_information_raises_its_alarm_again(open_site):
    site = await called_out(open_site, "alert")
    await site.api("roles", {"role": "pilot"})
    await site.clock.advance(minutes=3)
    await site.api("roles", {"role": "pilot", "order": "inform"})
    await site.clock.advance(minutes=3)
    assert await site.strength("pilot") == "0/0 unfilled"
    site.skip_traffic()


async def text_is_lost(site, phone):
    await phone.gets_sms("FOR INFORMATION").is_reported("failed", reason="Dropped", provider_fault=True)


async def only_hans_to_tell(open_site):
    site = await open_site(plan=PLAN, roster=ROSTER.replace("Ida Skog,hospital", "Ida Skog,neighbours"))
    site.carrier.receipts = False
    await site.activate("alert")
    await site.phones("Bo")[0].gets_sms().replies("1")
    await site.phones("Finn")[0].gets_sms().replies("1")
    return site, *site.phones("Hans", "Jon")


async def test_nobody_is_woken_for_a_text_that_its_provider_loses_once(open_site):
    site, hans, jon = await only_hans_to_tell(open_site)
    await text_is_lost(site, hans)
    assert await site.strength("hospital") == "0/0 calling"
    await site.clock.advance(50)
    assert await site.strength("hospital") == "0/0 informed"
    await hans.gets_sms("FOR INFORMATION").is_reported("delivered")
    await site.clock.advance(minutes=5)
    assert texts(site, jon) == []


async def test_a_provider_that_goes_on_losing_the_text_raises_one_alarm_which_no_retry_clears(open_site):
    site, hans, _ = await only_hans_to_tell(open_site)
    for pause in (15, 61):
        await text_is_lost(site, hans)
        await site.clock.advance(pause)
    assert await site.strength("hospital") == "0/0 unfilled"
    assert await site.log("role_informed") == ["Hospital has been informed"]
    await hans.gets_sms("FOR INFORMATION").is_reported("delivered")
    assert (await site.strength("hospital"), await site.alarms("role_unfilled")) == ("0/0 informed", [])
    site.skip_traffic()


async def test_one_text_is_enough_while_another_waits_for_its_provider(open_site):
    site = await open_site(plan=PLAN, roster=ROSTER.replace("hospital,2", "hospital,1"))
    site.carrier.spoil("sms", site.phones("Hans")[0].number, Deferred("Busy", 100))
    await site.activate("alert")
    assert await site.strength("hospital") == "0/0 informed"
    site.skip_traffic()


async def test_nobody_is_woken_while_mail_for_another_role_is_about_to_tell_its_one_member(open_site):
    plan = PLAN.replace("- {channels: [sms]", "- {channels: [sms, email]")
    roster = "\n".join(line for line in ROSTER.splitlines() if "hospital" not in line and "Finn" not in line)
    roster += "\nFinn Sjö,boat,1,,finn@example.org\nFinn Sjö,hospital,2,,finn@example.org\n"
    site = await open_site(plan=plan, roster=roster)
    await site.activate("alert")
    assert (await site.strength("hospital"), texts(site, *site.phones("Jon"))) == ("0/0 informed", [])
