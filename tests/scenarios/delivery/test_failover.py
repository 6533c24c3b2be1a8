"""Two SMS providers: the first is preferred, and the second carries on when it cannot."""

import pytest

from dispatcher.delivery.failover import HANGS_AFTER
from policies.delivery.attempts import WAIT_FOR_RECEIPT
from policies.exchange.outcomes import Deferred, Refused, Unknown
from tests.site.carrier import STALL
from tests.site.second_provider import National


@pytest.fixture
def national(monkeypatch):
    return National().install(monkeypatch)


async def test_the_second_provider_is_idle_while_the_first_works(national, site):
    await site.activate("alert")
    assert len(national.took) == 3


async def test_a_step_of_the_clock_neither_hastens_nor_delays_the_second_provider(national, site):
    (anna,) = site.phones("Anna")
    national.fault = STALL
    await site.activate("watch")
    await site.clock.step(60)
    await site.clock.step(-3600)
    await site.clock.advance(HANGS_AFTER + WAIT_FOR_RECEIPT - 1)
    anna.gets_nothing()
    await site.clock.advance(1)
    anna.gets_sms("WATCH")


@pytest.mark.parametrize(
    "fault",
    [
        STALL,
        Unknown("HTTP 500"),
        Deferred("No connection", None, True),
        Refused("Wrong password", False, True),
        Deferred("Busy"),
    ],
    ids=str,
)
async def test_a_failing_provider_is_bypassed_in_seconds_with_one_alarm(national, site, fault):
    national.fault, national.probe_trouble = fault, "No connection"
    await site.activate("alert")
    await site.clock.advance(7)
    for phone in site.phones("Anna", "Bo", "Cia"):
        await phone.gets_sms("ALERT").replies("1")
    await site.clock.advance(minutes=5)
    assert len(national.tried) <= 3
    assert [alarm["kind"] for alarm in await site.alarms()] == ["provider_down"]
    assert len(await site.log("alarm")) == 1
    assert (await site.http.get("/readyz")).status_code == 200


async def test_it_is_restored_once_its_probes_pass(national, site):
    (anna,) = site.phones("Anna")
    national.fault, national.probe_trouble = Deferred("No connection", None, True), "No connection"
    await site.activate("watch")
    await site.clock.advance(30)
    await anna.gets_sms().replies("1")
    national.fault = national.probe_trouble = None
    await site.clock.advance(15)
    assert await site.alarms() == []
    await site.api("stand-down", {})
    assert national.took == [anna.number]


async def test_one_whose_probes_pass_and_whose_messages_fail_is_tried_with_one_at_a_time(national, site):
    national.fault = Unknown("HTTP 500")
    await site.activate("watch")
    await site.clock.advance(6)
    national.tried.clear()
    await site.api("changes", {"stage": "distress", "colour": "red"})
    await site.clock.advance(3)
    assert len(national.tried) == 1
    for phone in site.phones("Bo", "Cia", "Eva", "Hans"):
        phone.gets_sms("DISTRESS")
    site.skip_traffic()


async def test_a_bad_number_is_not_the_providers_fault(national, site):
    national.fault = Refused("The number is a landline", recipient_fault=True)
    await site.activate("watch")
    await site.clock.advance(10)
    site.phones("Anna")[0].gets_call()
    assert await site.alarms() == []


async def test_a_message_that_no_provider_takes_for_an_hour_expires_visibly(national, site):
    (cia,) = site.phones("Cia")
    national.fault, national.probe_trouble = Deferred("No connection", None, True), "No connection"
    site.carrier.spoil("sms", cia.number, *[national.fault] * 200)
    await site.activate("alert")
    await site.clock.advance(minutes=59)
    assert not await site.log("message_failed")
    await site.clock.advance(minutes=2)
    assert any("Cia Holm expired" in line for line in await site.log("message_failed"))
    site.skip_traffic()
