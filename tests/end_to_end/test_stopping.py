"""The real daemon starting and stopping, as systemd sees it."""

import signal

from tests.peers.loopback import until
from tests.peers.notify_socket import NotifySocket

ANNA, BO = "+46701740621", "+46701740622"


async def test_ready_means_serving_and_stopping_is_announced(daemon):
    with NotifySocket(abstract=True) as socket:
        serve = await daemon.spawn("serve", **socket.environment(30))
        await socket.hears("READY=1")
        assert await daemon.is_ready()
        await socket.hears("WATCHDOG=1")
        assert (await serve.end(signal.SIGTERM)).code == 0
        assert [line for line in socket.heard if "STATUS" not in line][-1] == "STOPPING=1"


async def test_answers_are_taken_while_draining_and_a_second_signal_ends_the_wait(daemon, twilio):
    await daemon.start(twilio=twilio.settings(concurrency=1, segments_per_second=1000, timeout_seconds=60))
    twilio.fail_next("stall", to=BO, kind="Messages", taken=True)
    incident = await daemon.activate("distress", "red", "quay")
    await twilio.text_to(BO)

    daemon.signal(signal.SIGTERM)
    await until(lambda: '"stopping"' in daemon.log_text, "the drain")
    assert [(await daemon.http.get(path)).status_code for path in ("/healthz", "/readyz")] == [200, 503]
    assert (await twilio.text_us(ANNA, "1")).status == 200
    assert (await daemon.people(incident))["Anna"]["state"] == "coming"

    assert await daemon.terminate() == 0
    assert "Stopping at once" in daemon.log_text
    assert "Traceback" not in daemon.log_text
    assert [text.to for text in twilio.texts()] == [ANNA, BO]
