"""The daemon's process, with a real Kannel."""

import asyncio

import pytest

from tests.peers.kannel import PASSWORD, SECRET, STATUS_PASSWORD, Kannel
from tests.peers.loopback import until

ANNA, BO, CIA = (f"+467017406{number}" for number in range(21, 24))


@pytest.fixture
async def kannel(daemon, tmp_path):
    async with Kannel(tmp_path, daemon.url) as kannel:
        daemon.settings["kannel"] = kannel.settings()
        yield kannel


async def test_icelandic_goes_both_ways_and_a_reply_outlasts_a_restart(daemon, kannel):
    await daemon.start(log_level="debug")
    incident = await daemon.activate(text="Ferja strönduð við Viðey, þrír í sjónum")

    async def state_of(name):
        return (await daemon.people(incident))[name]["state"]

    async def is_delivered():
        return "delivered" in [one["state"] for one in (await daemon.people(incident))["Anna"]["deliveries"]]

    async def has_replies(*texts):
        entries = (await daemon.get(f"/incidents/{incident['id']}/log"))["entries"]
        return [entry["text"] for entry in entries if entry["kind"] == "reply"] == list(texts)

    for number in (ANNA, BO, CIA):
        assert "Ferja strönduð við Viðey, þrír í sjónum" in (await kannel.text_to(number)).text
    await until(is_delivered, "the delivery report")

    reply = {"id": "one", "from": CIA, "text": "1", "charset": "UTF-8"}
    for name in ("sms", "status"):
        for proof in ({}, {"secret": ""}, {"secret": SECRET[:-1]}, {"secret": "þ"}):
            assert (await daemon.http.get(f"/webhooks/kannel/{name}", params=reply | proof)).status_code == 403
    reply["secret"] = SECRET
    assert (await daemon.http.get("/webhooks/kannel/sms", params=reply | {"id": ""})).status_code == 422
    assert await state_of("Cia") == "waiting"
    for _ in range(2):
        answer = await daemon.http.get("/webhooks/kannel/sms", params=reply)
        assert (answer.status_code, answer.content, await state_of("Cia")) == (200, b"", "coming")

    await kannel.text_us(ANNA, "Já, á leiðinni")
    await until(lambda: has_replies("1", "Já, á leiðinni"), "Anna's reply")
    assert await state_of("Anna") == "coming"

    await daemon.kill()
    await kannel.text_us(BO, "Nej, är på Öland")
    await daemon.start()
    await until(lambda: has_replies("1", "Já, á leiðinni", "Nej, är på Öland"), "Kannel to repeat Bo's reply")
    assert len(kannel.texts_to(ANNA)) == 1

    secrets = [PASSWORD, SECRET, STATUS_PASSWORD, *(number[3:] for number in (ANNA, BO, CIA))]
    assert [secret for secret in secrets if secret in daemon.log_text] == []


async def test_twilio_stands_in_while_kannel_is_stopped(daemon, kannel, twilio):
    await daemon.start()
    await kannel.stop()
    incident = await daemon.activate(text="Ferja strönduð")

    async def outages():
        alarms = (await daemon.get(f"/incidents/{incident['id']}"))["alarms"]
        return [alarm["text"] for alarm in alarms if alarm["kind"] == "provider_down" and "SMS" in alarm["text"]]

    async def goes_through_kannel():
        await daemon.activate("watch")
        await asyncio.sleep(0.5)
        return kannel.texts_to(ANNA)

    async def is_restored():
        lanes = (await daemon.get("/providers"))["providers"]
        return [lane["state"] for lane in lanes if lane["provider"] == "kannel"] == ["working"] and not await outages()

    for number in (ANNA, BO, CIA):
        assert "Ferja strönduð" in (await twilio.text_to(number)).text
    assert await outages() == ["Sending by SMS is failing: Cannot connect to Kannel"]
    assert await daemon.is_ready()

    await kannel.start()
    await until(goes_through_kannel, "a probe to find Kannel back", seconds=30)
    await until(is_restored, "the alarm to clear")
    assert [text for text in kannel.texts if "Ferja" in text.text] == []
