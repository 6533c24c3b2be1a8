"""The wall clock is stepped. Forward counts as time that passed, and back delays nothing."""

import pytest
from structlog.testing import capture_logs

from policies.exchange.outcomes import Deferred
from tests.scenarios.steps import DAILY, finn_at_sea, rotate
from tests.site.carrier import STALL
from tests.site.site import PLAN

HOUR, DAY = 3600, 86400
CHECKS = "status_calls:\n  check: {title: Boat check, every: 15m, roles: [boat], channel: sms, answer_within: 4m}\n"
MEETINGS = "meetings:\n  daily: {title: Daily, at: '08:30', warn: 5m}\n"


@pytest.fixture(params=["back", "forward"])
def ends_after(request):
    """Sees a wait out across a step. Nothing may be sent until its last second."""

    async def wait(site, seconds):
        before = len(site.unread()), len(rings(site))
        if request.param == "back":
            await site.clock.step(-HOUR)
        pass_time = site.clock.advance if request.param == "back" else site.clock.step
        await pass_time(seconds - 1)
        assert (len(site.unread()), len(rings(site))) == before
        await pass_time(1)

    return wait


def rings(site):
    return [bell["title"] for bell in site.carrier.published("bell", kind="ring")]


async def test_a_ladder_climbs(site, ends_after):
    finn, gro = site.phones("Finn", "Gro")
    await site.activate("watch", location="sea")
    finn.gets_sms()
    await site.clock.advance(30)
    await ends_after(site, 90)
    finn.gets_call()
    await ends_after(site, 120)
    gro.gets_sms()


async def test_a_paced_fan_out_keeps_its_pace(open_site, ends_after):
    site = await open_site(sandbox={"segments_per_second": 0.1})
    await site.activate("distress", "red")
    await site.clock.advance(2)
    await ends_after(site, 8)
    assert len(site.unread()) == 2
    await site.clock.advance(30)
    assert len({sent.outgoing.address for sent in site.unread()}) == len(site.unread()) == 5
    site.skip_traffic()


async def test_a_send_is_tried_again(site, ends_after):
    (anna,) = site.phones("Anna")
    site.carrier.spoil("sms", anna.number, Deferred("Busy", retry_after=20))
    await site.activate("watch")
    await ends_after(site, 20)
    anna.gets_sms("WATCH")


async def test_the_lease_of_a_dead_sender_ends(site, ends_after):
    (anna,) = site.phones("Anna")
    site.carrier.spoil("sms", anna.number, STALL)
    await site.activate("watch")
    await site.restart()
    await ends_after(site, 4)
    anna.gets_sms("WATCH")


@pytest.mark.parametrize("step", [-HOUR, 60])
async def test_a_slow_send_keeps_its_lease_and_is_not_repeated(site, step):
    (anna,) = site.phones("Anna")
    site.carrier.spoil("sms", anna.number, STALL)
    await site.activate("watch")
    await site.clock.step(step)
    await site.clock.advance(10)
    (held,) = site.hub.engine.state.active()[0].outbox.sending.values()
    assert 0 < held.due_at - site.clock.now() <= 4
    site.carrier.unstalled.set()
    await site.clock.advance(10)
    anna.gets_sms("WATCH")


async def test_an_alarm_wakes_the_chief_again(site, ends_after):
    anna, jon = site.phones("Anna", "Jon")
    await site.activate("watch")
    await anna.gets_sms().replies("arrived")
    await anna.replies("SOS")
    jon.gets_sms("EMERGENCY")
    jon.gets_call()
    await ends_after(site, 180)
    jon.gets_sms("EMERGENCY")
    jon.gets_call()


async def test_someone_becomes_overdue(site, ends_after):
    (anna,) = site.phones("Anna")
    await site.activate("watch")
    await anna.gets_sms().replies("yes 5 min")
    await ends_after(site, 15 * 60)
    anna.gets_sms("OVERDUE")


async def test_a_status_call_comes_and_is_followed_up(open_site, ends_after):
    site = await open_site(PLAN + CHECKS)
    finn = await finn_at_sea(site)
    await ends_after(site, 15 * 60)
    finn.gets_sms("Boat check")
    await ends_after(site, 120)
    await finn.gets_call().presses("5")
    await ends_after(site, 13 * 60)
    finn.gets_sms("Boat check")


async def staffed(open_site, plan=PLAN):
    site = await open_site(plan)
    await site.activate("watch")
    await site.phones("Anna")[0].gets_sms().replies("arrived")
    return site


async def test_a_bell_rings_after_its_delay(open_site, ends_after):
    site = await staffed(open_site)
    await site.api("bell", {"title": "News", "in": "3m"})
    await ends_after(site, 180)
    assert rings(site) == ["News"]


async def test_a_meeting_keeps_its_time_of_day_and_rings_once(open_site):
    site = await staffed(open_site, PLAN + MEETINGS)
    await site.clock.step(-HOUR)
    await site.clock.advance(minutes=89)
    assert rings(site) == []
    await site.clock.advance(minutes=1)
    assert rings(site) == ["Daily"]
    await site.clock.step(-HOUR)
    await site.clock.advance(hours=3)
    assert rings(site) == ["Daily"]


async def test_a_meeting_that_a_wrong_clock_jumped_over_still_rings(open_site):
    site = await staffed(open_site, PLAN + MEETINGS)
    await site.clock.step(2 * DAY)
    await site.clock.step(-2 * DAY)
    await site.clock.advance(hours=3 * 24)
    assert [bell["at"][8:16] for bell in site.carrier.published("bell", kind="ring")] == [
        f"{day}T08:30" for day in (15, 16, 17)
    ]


async def test_a_step_back_into_the_earlier_shift_calls_that_shift(site):
    finn, gro = site.phones("Finn", "Gro")
    await rotate(site)
    await site.clock.advance_to(f"{DAILY['start']}Z".replace("15T", "16T"))
    await site.activate("watch", location="sea")
    finn.gets_sms()
    await site.clock.step(-HOUR)
    gro.gets_sms()


@pytest.mark.parametrize("step", [-0.5, -120, -DAY, 120])
async def test_a_no_after_a_step_replaces_the_yes_before_it(site, step):
    finn, gro = site.phones("Finn", "Gro")
    await site.activate("watch", location="sea")
    await finn.gets_sms().replies("1")
    await site.clock.step(step)
    await finn.replies("2")
    assert await finn.state() == "declined"
    gro.gets_sms()


@pytest.mark.parametrize("provider_ahead", [0, 10, HOUR], ids=["agrees", "nearly agrees", "was not set back"])
async def test_texts_keep_their_order_by_the_providers_clock(site, provider_ahead):
    (anna,) = site.phones("Anna")
    await site.activate("watch")
    await site.clock.advance(30)
    await anna.gets_sms().replies("1")
    await site.clock.advance(30)
    await site.clock.step(-HOUR)
    await anna.replies("2", sent_at=site.clock.now() + provider_ahead)
    assert await anna.state() == "declined"
    await anna.replies("1", sent_at=site.clock.now() + provider_ahead - 20)  # found late
    assert await anna.state() == "declined"
    site.skip_traffic()


async def test_a_step_back_is_logged_once_and_leaves_the_log_and_the_durations_true(site):
    await site.activate("watch")
    await site.clock.advance(30)
    before = (await site.api("log"))["entries"]
    with capture_logs() as diagnostics:
        await site.clock.step(-HOUR)
        await site.restart()
        await site.clock.advance(15)
    await site.phones("Anna")[0].gets_sms().replies("1")
    assert [one["seconds"] for one in diagnostics if one["event"] == "clock_set_back"] == [HOUR]
    assert ["set back by 1h" in text for text in await site.log("clock")] == [True]
    assert (await site.api("log"))["entries"][: len(before)] == before
    await site.clock.step(-HOUR)
    report = await site.api("forms/report?format=json")
    assert report["seconds_to_all_filled"] == report["seconds_to_first_answer"] == 45


async def test_after_a_step_back_while_down_it_resumes_from_its_last_write(site):
    (finn,) = site.phones("Finn")
    await site.activate("watch", location="sea")
    finn.gets_sms()
    await site.kill()
    await site.clock.step(-HOUR)
    await site.start()
    await site.clock.advance(minutes=2)
    finn.gets_call()
    assert len(await site.log("clock")) == 1


async def test_a_stand_down_still_leaves_and_an_older_record_is_left_alone(open_site):
    site = await staffed(open_site)
    (anna,) = site.phones("Anna")
    older = await site.api("stand-down", {})
    await site.clock.advance(hours=2)
    await site.activate("watch")
    site.skip_traffic()
    site.carrier.spoil("sms", anna.number, Deferred("Busy", retry_after=20))
    await site.api("stand-down", {})
    await site.clock.step(-HOUR)
    await site.clock.advance(20)
    anna.gets_sms("STAND")
    assert (await site.read(older))["stood_down_at"] == older["stood_down_at"]


async def test_other_agencies_never_get_a_cancellation_dated_before_its_alert(site):
    incident = await site.activate("watch")
    began = site.clock.now()
    await site.clock.step(-HOUR)
    await site.api("stand-down", {})
    assert await site.hub.engine.read(incident["id"], lambda one: [b.at for b in one.bulletins.all]) == [began, began]
    site.skip_traffic()


async def test_a_scheduled_test_is_neither_repeated_nor_put_off(open_site):
    site = await open_site(PLAN + "tests:\n  weekly: {day: fri, at: '09:00', roles: [command], channels: [sms]}\n")
    (anna,) = site.phones("Anna")
    await site.clock.advance(hours=1)
    await anna.gets_sms("TEST").replies("1")
    await site.clock.step(-HOUR)
    await site.clock.advance(hours=2)
    anna.gets_nothing()
    await site.clock.step(100 * DAY)
    await site.clock.step(-100 * DAY)
    await site.clock.advance_to("2027-01-22T09:00Z")
    anna.gets_sms("TEST")


@pytest.mark.parametrize(("since", "follows"), [(3599, True), (3600, False)])
async def test_a_finished_incident_follows_a_step_back_only_while_receipts_may_come(site, since, follows):
    site.carrier.receipts = False
    await site.activate("watch")
    await site.api("stand-down", {})
    await site.clock.advance(since)
    await site.clock.step(-90)
    entry = "tocsin: The clock was set back by 1m30s. Earlier entries keep the time that it showed"
    assert await site.signed_log("clock") == [entry] * follows
    site.skip_traffic()
