"""A rehearsal, held against the daemon and against arithmetic."""

import pytest

from adapters.settings import Settings
from config.example_sites import example_plan, example_roster
from config.refusals import Invalid
from console.wiring.rehearsal_setup import paces_of, setup_for
from dispatcher.rehearsal.forecast import forecast
from dispatcher.rehearsal.run import REQUEST_TAKES
from dispatcher.rehearsal.setup import Assumptions
from tests.site.site import PLAN

SLOW = {"segments_per_second": 0.2, "calls_per_second": 0.1}
MAIL_ONLY = Settings(smtp={"host": "127.0.0.1", "sender": "tocsin@example.org"})


async def rehearsed(site, axes, settings=None, text="", at="", **assumptions):
    async def command(work):
        return setup_for(work, settings or site.settings, site.plan, axes, text, False, Assumptions(**assumptions), at)

    found = forecast(await site.run(command))
    return found, {one.role: one for one in found.roles}


async def test_with_everyone_silent_it_foretells_what_the_daemon_sends_and_when(open_site):
    site = await open_site(PLAN.replace("timezone:", "language: is\ntimezone:"), sandbox=SLOW)
    found, roles = await rehearsed(site, {}, text="Eldur í vélarrúmi", silent=100, runs=1)
    assert site.carrier.sent == []
    assert (await site.api("/incidents"))["incidents"] == []

    began = site.clock.now()
    await site.activate("distress", "red", text="Eldur í vélarrúmi")
    await site.clock.advance(minutes=4)
    for role, name in (("command", "Anna"), ("hospital", "Hans")):
        real = site.phones(name)[0].gets_sms().at - began
        assert roles[role].first_reached == pytest.approx(real + REQUEST_TAKES, abs=0.11)
    assert roles["hospital"].first_reached > 30
    assert (found.waves[0].channel, found.all_filled) == ("sms", None)
    assert {one.unfilled_percent for one in found.roles} == {100}
    site.skip_traffic()


async def test_the_chance_of_staying_unfilled_follows_the_roster(site):
    _, roles = await rehearsed(site, {"stage": "alert", "location": "sea"}, silent=0, decline=50, eta=60, runs=200)
    # Two of the police's three must come, and one of the boat's two. A few who would come miss every message.
    assert roles["police"].unfilled_percent == pytest.approx(55, abs=9)
    assert roles["boat"].unfilled_percent == pytest.approx(31, abs=9)

    _, roles = await rehearsed(site, {"location": "sea", "stage": "watch"}, silent=0, decline=0, eta=36000, runs=5)
    assert roles["boat"].unfilled_percent == 100


@pytest.fixture
async def town(open_site):
    return await open_site(example_plan("town").decode(), example_roster("town").decode())


async def test_standing_by_takes_no_journey_and_being_informed_no_answer(town):
    found, roles = await rehearsed(town, {"stage": "boat-standby"}, silent=0, decline=0, eta=36000, runs=2)
    assert {role: (one.order, one.need) for role, one in roles.items()} == {
        "coxswain": ("stand-by", 1),
        "boat-crew": ("stand-by", 3),
        "control": ("inform", 0),
    }
    assert found.all_filled_percent == 100
    _, roles = await rehearsed(town, {"stage": "boat-standby"}, silent=100, runs=1)
    assert (roles["coxswain"].unfilled_percent, roles["control"].unfilled_percent) == (100, 0)


async def test_mutual_aid_is_shown_for_the_runs_that_called_it(town):
    found, roles = await rehearsed(town, {"stage": "fire-1"}, silent=0, decline=80, runs=8)
    aid = roles["neighbours"]
    assert (aid.mutual_aid, roles["driver"].mutual_aid, roles["driver"].called_percent) == (True, False, 100)
    assert 0 < 100 - found.all_filled_percent <= aid.called_percent < 100
    assert aid.first_reached > roles["driver"].first_reached
    assert "neighbours" not in (await rehearsed(town, {"stage": "fire-1"}, silent=0, decline=0, runs=1))[1]


async def test_the_day_and_hour_choose_the_group(town):
    for at, shown, group in [
        ("Tuesday 9:30", "Tue 09:30", "day-group"),
        ("tue 18:00", "Tue 18:00", "night-group"),
        ("sat 12:00", "Sat 12:00", "night-group"),
        ("2027-07-05T05:30Z", "Mon 06:30", "day-group"),
    ]:
        found, roles = await rehearsed(town, {"stage": "fire-2"}, at=at, runs=1)
        assert (f"{found.at:%a %H:%M}", [role for role in roles if role.endswith("group")]) == (shown, [group])
    for at in ("sat", "someday 12:00", "25:00", "0001-01-01T00:00", "9999-12-31T23:59"):
        with pytest.raises(Invalid, match=r"like 23:00|within 366 days"):
            await rehearsed(town, {}, at=at)


async def test_a_seed_gives_the_same_answer_and_another_seed_another(site):
    first, again, other = [(await rehearsed(site, {}, seed=seed, runs=3))[1] for seed in (1, 1, 2)]
    assert first == again != other


async def test_a_channel_with_no_provider_fails_as_it_would(site):
    found, roles = await rehearsed(site, {}, MAIL_ONLY, runs=3)
    assert (found.without_provider, found.segments) == (["sms", "voice"], 0)
    assert roles["hospital"].first_reached is None
    assert roles["command"].first_reached == REQUEST_TAKES


def test_the_rate_is_that_of_the_preferred_provider():
    twilio = {"account_sid": "AC" + "0" * 32, "auth_token": "t", "from_number": "+46701740699", "calls_per_second": 3}
    kannel = {"username": "u", "password": "p", "from_number": "112", "webhook_secret": "s" * 32}
    settings = Settings(
        twilio=twilio | {"base_url": "http://127.0.0.1:1"},
        kannel=kannel | {"url": "http://127.0.0.1:1", "segments_per_second": 0.5},
        sms_providers=["kannel", "twilio"],
    )
    assert [(one.name, one.channel, one.rate) for one in paces_of(settings)] == [
        ("kannel", "sms", 0.5),
        ("twilio", "voice", 3),
    ]


async def test_a_call_through_a_pbx_keeps_its_line(open_site):
    site = await open_site(PLAN.replace("channels: [sms, email]", "channels: [voice]"))
    one_line = Settings(sip={"server": "127.0.0.1", "username": "tocsin", "concurrency": 1})
    _, roles = await rehearsed(site, {"stage": "alert", "colour": "green", "location": "quay"}, one_line, runs=1)
    first, second = sorted(roles[role].first_reached for role in ("command", "police"))
    assert first < 1 < one_line.sip.holds_for("voice") < second
