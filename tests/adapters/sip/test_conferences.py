"""Transfers to a conference, through a real Kamailio."""

import asyncio

from structlog.testing import capture_logs

from tests.adapters.sip.crew import (
    ANNA,
    BO,
    board_shows,
    voice_of,
)
from tests.peers.loopback import until
from tests.peers.twilio import Twilio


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
