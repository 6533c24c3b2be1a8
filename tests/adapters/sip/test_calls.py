"""A site in this process, with the real SIP process, calling through a real Kamailio."""

import asyncio
import os
import signal
import sys
from functools import partial
from pathlib import Path

import pytest
from structlog.testing import capture_logs

from adapters.settings import Settings
from adapters.sip import conversation, process, ringing
from adapters.sip.connection import SipConnection
from adapters.sip.conversation import Conversation
from adapters.sip.line import after
from adapters.sip.settings import address_of
from adapters.speech.speaker import Speaker
from channels.provider import Incoming, Outgoing
from config.refusals import Unavailable
from policies.delivery.attempts import LEASE
from policies.delivery.routing import WAITS_FOR_A_LINE
from tests.nodes.test_two_nodes import Pair
from tests.peers.loopback import require_program, until
from tests.peers.pbx import OUR_NUMBER, Pbx, sipp
from tests.peers.telephones import Telephones
from tests.peers.twilio import Twilio

CONFINED = Path(__file__).parents[2] / "peers/confined.py"
PLAN = """
id: crew
title: Boat in trouble
stages: {alert: ALERT}
roles: {crew: {label: Crew, need: 6}}
callouts: [{when: {stage: alert}, roles: [crew]}]
escalations: {default: [{channels: [voice], wait: 5m}]}
"""
NAMES = ("Anna", "Bo", "Cia", "Dag", "Eva", "Finn")
NUMBERS = ANNA, BO, CIA, DAG, EVA, FINN = [f"+467017406{21 + place}" for place in range(6)]


@pytest.fixture
def said(monkeypatch):
    """Every text that was made into speech. Only the start of each is played, to keep the calls short."""
    require_program("espeak-ng")
    texts, pcm = [], Speaker.pcm

    async def shortened(speaker, text, language, rate):
        texts.append(text)
        return (await pcm(speaker, text[:20], language, rate))[:rate]

    monkeypatch.setattr(Speaker, "pcm", shortened)
    monkeypatch.setattr(ringing, "QUICK_NEWS", 0.05)
    monkeypatch.setattr(ringing, "PHONE_CLEARS_IN", 0.1)
    return texts


@pytest.fixture
def open_crew(open_site, pbx, phones, said):
    async def opened(people, through=pbx, port=phones.port, twilio=None, plan=PLAN, more_people="", **sip):
        settings = {"sip": through.settings(port, **sip)} | ({"twilio": twilio.settings()} if twilio else {})
        site = await open_site(plan, roster_of(people) + more_people, sandbox=None, **settings)
        voice_of(site).drain_patience = 0
        await site.activate("alert")
        return site

    return opened


def roster_of(people):
    return "name,role,phone\n" + "".join(map("{},crew,{}\n".format, NAMES[:people], NUMBERS))


async def states(site):
    return [one["state"] for one in sorted((await site.read())["people"], key=lambda one: one["name"])]


async def board_shows(site, *expected):
    async def shows():
        return await states(site) == list(expected)

    await until(shows, f"the board to show {expected}")


async def calls(site):
    """The state of each number's call, and the reason for it."""

    def view(incident):
        return {one.address: (one.state, one.reason) for one in incident.outbox.messages if one.kind == "callout"}

    return await site.hub.engine.read(site.incident["id"], view)


async def calls_are(site, *expected):
    async def are():
        return sorted(state for state, _ in (await calls(site)).values()) == sorted(expected)

    await until(are, f"the calls to be {expected}")


async def lost(*_receipts):
    """Stands in for a port whose node dies before it can report."""


def voice_of(site):
    return site.hub.connection(SipConnection).voice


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


async def test_a_crash_or_a_hang_of_the_sip_process_has_its_calls_made_again(open_crew, phones, monkeypatch):
    site = await open_crew(2)
    await (await (await phones.call_to(BO)).picks_up()).presses("2")
    await (await phones.call_to(ANNA)).picks_up()
    await board_shows(site, "waiting", "declined")
    await calls_are(site, "accepted", "delivered")

    monkeypatch.setattr(process, "HUNG_AFTER", 2)
    os.kill(voice_of(site).process.pid, signal.SIGKILL)
    (await phones.call_to(ANNA)).rings()
    await calls_are(site, "sent", "delivered")

    hung = voice_of(site).process.pid
    os.kill(hung, signal.SIGSTOP)
    await (await (await phones.call_to(ANNA)).picks_up()).presses("1")
    await board_shows(site, "coming", "declined")
    assert [call.number for call in phones.calls].count(BO) == 1
    with pytest.raises(ProcessLookupError):
        os.kill(hung, 0)


async def test_someone_who_hangs_up_on_silence_is_rung_again(open_crew, phones, monkeypatch):
    hold = Conversation.hold

    async def stalled(conversation, *rest):
        monkeypatch.setattr(Conversation, "hold", hold)
        first.hangs_up()
        await conversation._line.has_news(after(15))
        return await hold(conversation, *rest)

    monkeypatch.setattr(Conversation, "hold", stalled)
    site = await open_crew(1)
    await (first := await phones.call_to(ANNA)).picks_up()
    second = await (await phones.call_to(ANNA)).picks_up()
    await second.hears_speech()
    await second.presses("1")
    await board_shows(site, "coming")


async def test_a_pbx_that_dies_during_the_ringing_is_not_taken_for_no_answer(open_crew, phones, tmp_path, monkeypatch):
    monkeypatch.setattr(ringing, "CHECK_EVERY", 0.05)
    monkeypatch.setattr(ringing, "PBX_PATIENCE", 0.5)
    monkeypatch.setattr("adapters.sip.pbx.FRESH_FOR", 0.05)
    monkeypatch.setattr(process, "EXITS_WITHIN", 0.1)  # nobody is there to take its leave
    with Pbx(tmp_path) as own:
        site = await open_crew(1, through=own)
        (await phones.call_to(ANNA)).rings()
        await calls_are(site, "sent")
        await voice_of(site).probe()
    (alarm,) = await until(lambda: site.alarm_texts("provider_down"), "the alarm")
    assert "The PBX does not answer" in alarm
    await site.kill()


async def test_a_pbx_that_dies_after_the_pick_up_is_not_taken_for_silence(open_crew, phones, tmp_path, monkeypatch):
    monkeypatch.setattr(conversation, "REPEATED_UP_TO", 0)
    monkeypatch.setattr(conversation, "KEY_WAIT", 1.0)
    monkeypatch.setattr(ringing, "PBX_PATIENCE", 0.5)
    monkeypatch.setattr("adapters.sip.pbx.PATIENCE", 0.5)
    monkeypatch.setattr("adapters.sip.pbx.FRESH_FOR", 0.05)
    monkeypatch.setattr(process, "EXITS_WITHIN", 0.1)
    with Pbx(tmp_path) as own:
        site = await open_crew(1, through=own)
        (call := await phones.call_to(ANNA)).rings()
        await calls_are(site, "sent")
        await call.picks_up()
    (alarm,) = await until(lambda: site.alarm_texts("provider_down"), "the alarm")
    assert "The PBX does not answer" in alarm
    await calls_are(site, "queued")
    await site.kill()


async def call_a_conference(site, phones, *numbers):
    for number in numbers:
        await (call := await (await phones.call_to(number)).picks_up()).presses("1", "info")
        call.hangs_up()
    await board_shows(site, *["coming"] * len(numbers))
    await until(lambda: voice_of(site).free_lines == 30, "the lines to be free")
    await site.api("meetings", {"title": "All parties", "in": "1m", "roles": ["crew"], "conference": True})
    await site.clock.advance(minutes=1)


async def attendance(site):
    (meeting,) = (await site.api("meetings"))["meetings"]
    return meeting["attended"], sorted(text for text in await site.log("meeting") if "join" in text)


async def test_only_someone_whom_the_pbx_transfers_attends_a_conference(open_crew, phones, said):
    site = await open_crew(2, bridge_number="8000")
    await call_a_conference(site, phones, ANNA, BO)
    anna, bo = [await (await phones.call_to(number)).picks_up() for number in (ANNA, BO)]
    await asyncio.gather(anna.presses("1"), bo.presses("1"))
    await until(lambda: "REFER" in anna.requests and "REFER" in bo.requests, "the transfers")
    assert anna.requests["REFER"]["Refer-To"].lstrip("<").startswith("sip:8000@")
    assert await attendance(site) == ([], [])
    with capture_logs() as logs:
        anna.reports_the_transfer(200)
        bo.reports_the_transfer(404)
        await bo.hears_speech()
        await asyncio.gather(anna.is_hung_up(), bo.is_hung_up())
        await until(lambda: voice_of(site).free_lines == 30, "the lines to be free")
    assert logs == []
    assert "You could not be joined" in said[-1]
    refusal = "Bo could not join All parties: The PBX refused the transfer to sip.bridge_number (SIP 404)"
    assert await attendance(site) == (["Anna"], ["Anna joined All parties", refusal])


async def test_with_no_bridge_a_conference_goes_by_another_provider_or_is_said_to_have_failed(open_crew, phones, said):
    async with Twilio() as twilio:
        site = await open_crew(1, twilio=twilio)
        twilio.fail_next(400, 21210, kind="Calls")
        await call_a_conference(site, phones, ANNA)
        call = await phones.call_to(ANNA)
        assert [method for method, path in twilio.requests if "Calls" in path].count("POST") == 1
    await (await call.picks_up()).presses("1")
    await until(lambda: "You could not be joined" in said[-1], "the apology")
    await call.hears_speech()
    assert await attendance(site) == ([], ["Anna could not join All parties: A conference needs sip.bridge_number"])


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


async def test_only_the_calls_of_a_node_that_is_gone_are_made_again(postgres, pbx, phones, said):
    pair = Pair(postgres.empty_database(), sandbox=None, sip=pbx.settings(phones.port, listen=None))
    first, second = pair.first, pair.second
    try:
        await first.start()
        await first.load(PLAN, roster_of(1))
        await first.activate("alert")
        (await phones.call_to(ANNA)).rings()
        await calls_are(first, "sent")
        await second.start()
        await pair.clock.advance(2 * LEASE)
        assert ((await calls(first))[ANNA][0], len(phones.calls)) == ("sent", 1)

        voice_of(first).drain_patience = voice_of(second).drain_patience = 0
        first.hub.connection(SipConnection).inbound.receipt = lost
        await first.kill()
        await pair.clock.advance(LEASE + 1)
        await phones.call_to(ANNA)
    finally:
        await pair.__aexit__()


async def test_a_stop_waits_for_the_key_of_a_live_call(open_crew, phones):
    site = await open_crew(1)
    call = await (await phones.call_to(ANNA)).picks_up()
    await calls_are(site, "accepted")
    voice = voice_of(site)
    voice.drain_patience = 10
    stopping = asyncio.create_task(site.kill())
    await call.hears_speech()
    await call.presses("1")
    call.hangs_up()
    await stopping
    with pytest.raises(ProcessLookupError):
        os.kill(voice.process.pid, 0)
    await site.start()
    assert await states(site) == ["coming"]
    assert (await calls(site))[ANNA][0] == "delivered"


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
