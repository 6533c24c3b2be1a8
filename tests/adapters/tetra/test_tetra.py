"""A site and the imitation of a radio."""

import asyncio

import pytest

from channels.provider import Outgoing
from config.refusals import Unavailable
from console.cli.site.probes import probe_providers
from policies.exchange.outcomes import Accepted, Deferred, Refused, Unknown
from tests.peers.loopback import until
from tests.peers.tetra import OWN_ISSI, Radio, part, short_data, text
from tests.site.site import Site

ANNA, COMING = "2741001", 32773
ROSTER = f"name,role,issi\nAnna,command,{ANNA}\n"
PLAN = """
id: port
title: Port
timezone: UTC
stages: {alert: ALERT}
locations: {quay: Sundahöfn}
roles: {command: Command}
escalations: {default: [{channels: [radio], wait: 10m}]}
callouts: [{roles: [command]}]
"""


def settings_for(radio):
    tetra = {"device": radio.device, "issi": OWN_ISSI, "parts_per_second": 0, "statuses": {"coming": COMING}}
    return {"sandbox": None, "tetra": tetra}


@pytest.fixture
async def radio(tmp_path, monkeypatch):
    monkeypatch.setattr("adapters.tetra.port.SETTLES_IN", 0.01)
    async with Radio(tmp_path, bits=256) as radio:
        yield radio


@pytest.fixture
async def site(radio, open_site):
    site = await open_site(PLAN, ROSTER, **settings_for(radio))
    await until(lambda: not sender(site).stands_by)
    return site


def sender(site):
    return site.hub.providers[0]


def call_out(site):
    return site.hub.engine.state.active()[0].outbox.messages[0]


async def called_out(site, radio):
    await site.activate("alert")
    await until(lambda: call_out(site).state == "accepted")
    return radio.texts_to(ANNA)


async def has(site, count):
    async def is_so():
        return (await site.strength("command")).startswith(f"{count}/")

    await until(is_so, seconds=5)


async def test_a_call_out_is_delivered_when_every_part_is_even_after_a_restart(site, radio):
    *others, last = parts = await called_out(site, radio)
    assert others
    assert "Sundahöfn" in "".join(one.words for one in parts)
    radio.restart()
    await site.restart()
    await until(lambda: not sender(site).stands_by)
    for one in others * 2:
        radio.reports(one)
    radio.hears(ANNA, COMING)
    await has(site, 1)
    assert call_out(site).state == "sent"
    radio.reports(last)
    await until(lambda: call_out(site).state == "delivered")


async def test_a_report_of_failure_gives_its_reason(site, radio):
    radio.reports((await called_out(site, radio))[0], 0x4B)
    await until(lambda: "off or out of coverage" in call_out(site).reason)
    assert not await site.alarms("provider_down")


async def test_a_text_is_reported_only_once_it_is_stored(site, radio, monkeypatch):
    await called_out(site, radio)
    tries = []

    async def unavailable(*news, **_):
        tries.append(news)
        raise Unavailable("The database is away")

    with monkeypatch.context() as patch:
        patch.setattr(site.hub.connections["tetra"].inbound, "text", unavailable)
        radio.hears(ANNA, part("ing", 2, 2))
        radio.hears(ANNA, part("Com", 1, 2))
        await until(lambda: tries)
        assert await sender(site).probe() is None
        assert not radio.replies_to(ANNA)
    await site.clock.advance(1)
    await has(site, 1)
    radio.hears(ANNA, part("ing", 2, 2))
    await until(lambda: len(radio.replies_to(ANNA)) == 3)
    assert set(radio.replies_to(ANNA)) == {b"\x8a\x10\x00\x65", b"\x8a\x10\x00\x66"}
    assert await site.log("reply") == ["Coming"]


async def test_a_groups_talk_and_an_unknown_status_are_no_answers(site, radio):
    await called_out(site, radio)
    radio.hears(ANNA, text("1"), to=9000)
    radio.hears(ANNA, 1)
    radio.hears(ANNA, 0)

    async def kinds():
        return any("help" in alarm["kind"] for alarm in await site.alarms())

    await until(kinds, seconds=5)
    await has(site, 0)
    assert not radio.replies_to(ANNA)


async def test_a_radio_that_restarts_silently_is_set_up_again(site, radio):
    await called_out(site, radio)
    radio.restart()
    await site.clock.advance(5)
    await until(lambda: len(radio.routes) == 6)
    radio.interruption = b"\xff\x00RING\r\n" + short_data(ANNA, COMING)
    assert isinstance(await sender(site).send(Outgoing("a", "7", "Hello")), Accepted)
    await has(site, 1)


async def test_each_failure_is_told_apart_and_outlived(site, radio):
    async def send(*answers, words="Hello", to=ANNA):
        radio.send_answers += answers
        outcome = await sender(site).send(Outgoing("a", to, words))
        return type(outcome), getattr(outcome, "provider_fault", None)

    assert await send("ERROR") == (Deferred, False)
    assert await send("+CME ERROR: 30") == (Deferred, True)
    assert await send("+CME ERROR: 34") == await send(to="7\rATZ") == (Refused, False)
    assert await send("OK", "ERROR", words="word " * 20) == (Unknown, False)
    radio.registration = 2
    assert await send() == (Deferred, True)
    assert "no network" in str(await sender(site).probe())
    radio.registration = 1
    await radio.stop()
    assert await send() == (Deferred, True)
    await radio.start()
    assert await send() == (Accepted, None)


async def test_a_radio_that_falls_silent_leaves_a_message_in_doubt(radio, open_site):
    settings = settings_for(radio)
    settings["tetra"]["timeout_seconds"] = 0.3
    tetra = sender(await open_site(PLAN, ROSTER, **settings))
    await until(lambda: not tetra.stands_by)
    radio.send_answers = [""]
    assert isinstance(await tetra.send(Outgoing("a", ANNA, "Hello")), Unknown)
    radio.is_on = False
    assert "did not answer" in str(await tetra.probe())
    radio.is_on = True
    radio.restart()
    await until(lambda: _is_well(tetra))


async def _is_well(tetra):
    return await tetra.probe() is None


async def test_parts_leave_at_the_set_pace(radio, open_site):
    settings = settings_for(radio)
    settings["tetra"]["parts_per_second"] = 1
    site = await open_site(PLAN, ROSTER, **settings)
    sending = asyncio.create_task(sender(site).send(Outgoing("a", "9000", "word " * 7, to_group=True)))
    await until(lambda: radio.sent)
    await site.clock.advance(0.9)
    assert len(radio.sent) == 1
    await site.clock.advance(0.1)
    assert isinstance(await sending, Accepted)
    assert [one.pdu[1] for one in radio.sent] == [0x02, 0x02]


@pytest.mark.parametrize("database_url", ["postgresql"], indirect=True)
async def test_the_node_without_the_port_stands_by_and_takes_over(site, radio, database_url):
    other = Site(database_url, **settings_for(radio))
    await other.start()
    try:
        other.tokens, other.plan = site.tokens, site.plan
        await until(lambda: other.hub.connections["tetra"]._radio.trouble)
        await other.activate("alert")
        await site.hub.engine.ping()
        await until(lambda: call_out(site).state == "accepted")
        assert (call_out(site).tries, await sender(other).probe()) == (1, None)
        await site.kill()
        await other.clock.advance(2)
        await until(lambda: other.hub.connections["tetra"]._radio.trouble is None)
        radio.hears(ANNA, COMING)
        await has(other, 1)
        assert not await other.alarms("provider_down")
    finally:
        await other.kill()


async def test_doctor_tries_the_port_only_if_no_daemon_has_it(open_site, monkeypatch):
    async with Radio() as radio:
        radio.registration = 3
        site = await open_site(PLAN, ROSTER, **settings_for(radio))
        monkeypatch.setattr("dispatcher.delivery.devices.time", type("Time", (), {"time": site.clock.now}))
        await until(lambda: not sender(site).stands_by)
        radio.registration = 1
        assert "refuses to register" in (await probe_providers(site.settings))[0].trouble
        await site.kill()
        await until(lambda: radio._write is None)
        assert (await probe_providers(site.settings))[0].trouble is None
    assert "Cannot open" in (await probe_providers(site.settings))[0].trouble


async def test_a_report_to_another_issi_shows_that_the_setting_is_wrong(site, radio):
    sent, *_ = await called_out(site, radio)
    radio.hears(ANNA, bytes([0x82, 0x10, 0, sent.pdu[2]]), to=4242)
    radio.hears(ANNA, COMING, to=4242)
    await has(site, 1)
    assert await site.alarm_texts("unclear_reply") == ["Answers come to 4242, so tetra.issi is wrong. Correct it"]
