"""Calls that are under way when the SIP process, the PBX or the daemon ends."""

import asyncio
import os
import signal

import pytest

from adapters.sip import conversation, process, ringing
from adapters.sip.connection import SipConnection
from adapters.sip.conversation import Conversation
from adapters.sip.line import after
from policies.delivery.attempts import LEASE
from tests.adapters.sip.crew import (
    ANNA,
    BO,
    PLAN,
    board_shows,
    calls,
    calls_are,
    lost,
    roster_of,
    states,
    voice_of,
)
from tests.nodes.test_two_nodes import Pair
from tests.peers.loopback import until
from tests.peers.pbx import Pbx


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
