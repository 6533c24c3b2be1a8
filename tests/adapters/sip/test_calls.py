"""A site in this process, with the real SIP process, calling through a real Kamailio."""

import asyncio
import sys
from functools import partial
from pathlib import Path

import pytest

from adapters.settings import Settings
from adapters.sip.connection import SipConnection
from adapters.sip.settings import address_of
from channels.provider import Incoming, Outgoing
from config.refusals import Unavailable
from policies.delivery.routing import WAITS_FOR_A_LINE
from tests.adapters.sip.crew import (
    ANNA,
    BO,
    CIA,
    DAG,
    EVA,
    FINN,
    NUMBERS,
    PLAN,
    board_shows,
    calls,
    calls_are,
    lost,
    voice_of,
)
from tests.peers.loopback import require_program, until
from tests.peers.pbx import OUR_NUMBER, sipp
from tests.peers.telephones import Telephones
from tests.peers.twilio import Twilio

CONFINED = Path(__file__).parents[2] / "peers/confined.py"


@pytest.mark.parametrize("transport", ["udp", "tcp"])
async def test_sipp_answers_a_call_out_and_someone_rings_back(open_crew, pbx, phones, said, tmp_path, transport):
    with sipp(tmp_path, key="1") as port:
        site = await open_crew(2, port=port, transport=transport)
        await board_shows(site, "coming", "coming")
        await calls_are(site, "delivered", "delivered")

    assert await voice_of(site).probe() is None
    call = await phones.ring(BO, site.settings.sip.username, pbx.port)
    await call.hears_speech()
    assert "You are called as: Crew" in said[-1]
    await call.presses("2")
    await board_shows(site, "coming", "declined")


async def is_deaf_to_other_hosts(site):
    async with Telephones("127.0.0.2") as elsewhere:
        call = await elsewhere.ring(ANNA, site.settings.sip.username, address_of(site.settings.sip.listen).port)
    return call.status >= 400 and await site.log("call_back") == []


async def test_each_kind_of_key_counts_once_and_is_answered(open_crew, phones, said, monkeypatch):
    site = await open_crew(6)
    anna, bo, cia, dag, eva, finn = [await (await phones.call_to(number)).picks_up() for number in NUMBERS]
    assert OUR_NUMBER in anna.requests["INVITE"]["P-Asserted-Identity"]
    await anna.hears_speech()

    writing, failures = site.hub.engine.database.writing, [Unavailable("The disk is away")] * 2

    def failing():
        if failures:
            raise failures.pop()
        return writing()

    monkeypatch.setattr(site.hub.engine.database, "writing", failing)
    await finn.presses("1")
    finn.hangs_up()
    await until(lambda: not failures, "the key to be tried again")

    await asyncio.gather(anna.presses("1"), bo.presses("2", "info"), cia.presses("3", "tone"), dag.presses("8"))
    await dag.presses("2")
    for by in ("tone", "rfc4733", "tone", "rfc4733"):  # two presses, which a gateway passes on in both ways
        await eva.presses("8", by)
    await eva.presses("1")
    await eva.hears_speech()
    await board_shows(site, "coming", "declined", "limited", "declined", "coming", "coming")
    for call in (anna, bo, cia, dag, eva):
        await call.is_hung_up()
    await calls_are(site, *["delivered"] * 6)
    assert len(await site.log("answer")) == 6
    assert sum("not understood" in text for text in said) == 3
    await phones.call_to(CIA)  # she is needed, and is rung once her first call is over
    assert sorted(call.number for call in phones.calls) == sorted([*NUMBERS, CIA])


async def test_the_ways_in_which_a_call_fails_are_told_apart(open_crew, phones):
    site = await open_crew(6)
    for number, status in ((ANNA, 486), (BO, 603), (CIA, 404), (DAG, 480), (EVA, 480), (FINN, 403)):
        call = await phones.call_to(number)
        if number == DAG:
            call.rings()
        call.refuses(status)
    await calls_are(site, *["unanswered"] * 4, "failed", "failed")
    assert [(await calls(site))[number][1] for number in NUMBERS] == [
        "The line was busy",
        "The call was declined",
        "The number is not in use (SIP 404)",
        "Nobody picked up",
        "The phone is off or out of coverage",
        "The PBX could not connect the call (SIP 403)",
    ]
    assert await site.alarms("provider_down") == []
    assert await is_deaf_to_other_hosts(site)


async def test_a_wrong_password_is_the_providers_fault(open_crew, phones):
    site = await open_crew(1, password="wrong")
    (alarm,) = await until(lambda: site.alarm_texts("provider_down"), "the alarm")
    assert "refuses sip.username or sip.password" in alarm
    assert "refuses sip.username or sip.password" in str(await voice_of(site).probe())
    assert phones.calls == []
    assert await is_deaf_to_other_hosts(site)


async def test_live_calls_are_bounded_and_a_stand_down_hangs_up_even_with_no_line_free(open_crew, phones):
    site = await open_crew(5, concurrency=2, number_format="national", dial_prefix="9")
    first, second = await phones.call_to(), await phones.call_to()
    assert first.number.startswith("9070174062")
    first.rings()
    await (await second.picks_up()).hears_speech()
    await calls_are(site, "sent", "accepted", "queued", "queued", "queued")
    first.refuses(486)
    (third := await phones.call_to()).rings()
    await calls_are(site, "unanswered", "accepted", "sent", "queued", "queued")

    await site.api("stand-down", {})
    await third.is_hung_up()
    await second.is_hung_up()
    assert ("CANCEL" in third.requests, "BYE" in second.requests) == (True, True)


async def test_busy_lines_hold_up_nothing_of_another_providers_and_calls_overflow_to_it(open_crew, phones):
    async with Twilio() as twilio:
        site = await open_crew(3, twilio=twilio, concurrency=1)
        anna = await phones.call_to(ANNA)
        await calls_are(site, "accepted", "queued", "queued")
        anna.refuses(403)
        (bo := await phones.call_to(BO)).rings()
        await twilio.call_to(ANNA)
        await calls_are(site, "accepted", "sent", "queued")
        await site.clock.advance(WAITS_FOR_A_LINE)
        await twilio.call_to(CIA)
        await calls_are(site, "accepted", "sent", "accepted")

        voice_of(site).hang_up = lambda _call: None  # so that the line stays busy
        await site.api("stand-down", {})
        await until(lambda: all(twilio.calls(one)[0].status != "queued" for one in (ANNA, CIA)), "Twilio's hang-ups")
        assert not bo.is_over


async def test_a_call_for_help_takes_the_line_of_a_call_that_is_ringing(open_crew, phones):
    plan = PLAN.replace("roles: {", "alarms_to: chief\nroles: {chief: Chief, ")
    site = await open_crew(3, plan=plan, more_people=f"Finn,chief,{FINN}\n", concurrency=2)
    anna, bo = await phones.call_to(ANNA), await phones.call_to(BO)
    bo.rings()
    await anna.picks_up()
    await calls_are(site, "accepted", "sent", "queued")
    await site.hub.connection(SipConnection).inbound.text(Incoming("1", ANNA, "HELP"))
    chief = await phones.call_to(FINN)
    await bo.is_hung_up()
    assert not anna.is_over
    chief.refuses(486)
    await phones.call_to(BO)


async def test_the_doctor_probes_and_rings_beside_a_running_daemon(open_crew, pbx, phones, monkeypatch):
    """The call's SIP process and speech run under the limits of the systemd unit."""
    require_program("systemd-analyze")
    site = await open_crew(1)
    doctor = SipConnection(site.settings.sip, site.settings)
    assert await doctor.probe(["voice"]) == {"voice": None}
    confined = partial(asyncio.create_subprocess_exec, sys.executable, "-I", "-S", CONFINED)
    monkeypatch.setattr(asyncio, "create_subprocess_exec", confined)
    ringing = asyncio.create_task(doctor.ring(Outgoing("doctor", BO, "A test.")))
    call = await (await phones.call_to(BO)).picks_up()
    await call.hears_speech()
    call.hangs_up()
    assert await ringing is None
    assert sorted(call.number for call in phones.calls) == [ANNA, BO]
    assert (await phones.ring(ANNA, site.settings.sip.username, pbx.port)).status == 200


async def test_twilio_is_not_asked_to_end_a_call_of_a_pbx_that_was_taken_out(open_crew, phones):
    async with Twilio() as twilio:
        site = await open_crew(1, twilio=twilio)
        (await phones.call_to(ANNA)).rings()
        await calls_are(site, "sent")
        site.hub.connection(SipConnection).inbound.receipt = lost
        await site.kill()
        site.settings = Settings(database_url=site.settings.database_url, twilio=twilio.settings())
        await site.start()
        await site.api("stand-down", {})
        messages = await site.hub.engine.read(site.incident["id"], lambda incident: incident.outbox.messages)
        assert [one.state for one in messages if one.kind == "hang_up"] == ["cancelled"]
        assert [path for _, path in twilio.requests if "sip-" in path] == []
