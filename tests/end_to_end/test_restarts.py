"""A call-out outlives the process that began it."""

from tests.peers.loopback import until

ANNA, BO, CIA, EVA, HANS = (f"+467017406{number}" for number in (21, 22, 23, 25, 28))
EVERYONE = [ANNA, BO, CIA, EVA, HANS]
ONE_AT_A_TIME = {"concurrency": 1, "segments_per_second": 1000}


async def stuck_in_mid_fan_out(daemon, twilio):
    """Twilio has taken the second of five texts, and not said so."""
    twilio.fail_next("stall", to=BO, kind="Messages", taken=True)
    incident = await daemon.activate("distress", "red", "quay")
    await twilio.text_to(BO)
    assert [text.to for text in twilio.texts()] == [ANNA, BO]
    return incident


async def test_a_callout_carries_on_after_kill_9(daemon, twilio):
    await daemon.start(twilio=twilio.settings(**ONE_AT_A_TIME))
    incident = await stuck_in_mid_fan_out(daemon, twilio)
    await twilio.text_us(ANNA, "1")

    await daemon.kill()
    await daemon.start()

    await twilio.report(await twilio.text_to(BO), "delivered")
    for phone in EVERYONE[1:]:
        await twilio.text_to(phone)
        await twilio.text_us(phone, "1")
    assert [text.to for text in twilio.texts()] == EVERYONE
    roles = await daemon.roles(incident)
    assert roles == dict.fromkeys(["command", "police", "coast-guard", "hospital"], "filled") | {"agency": "calling"}


async def test_sigterm_waits_for_the_send_in_flight_and_leaves_the_rest_for_the_next_start(daemon, twilio):
    await daemon.start(twilio=twilio.settings(**ONE_AT_A_TIME, timeout_seconds=2))
    await stuck_in_mid_fan_out(daemon, twilio)

    assert await daemon.terminate() == 0
    assert [line["event"] for line in daemon.log if line.get("lane") == "twilio sms" or line["event"] == "stopped"] == [
        "send_failed",
        "stopped",
    ]

    await daemon.start()
    await until(lambda: {text.to for text in twilio.texts()} == set(EVERYONE), "the rest of the texts")
    assert len(twilio.texts(ANNA)) == 1
