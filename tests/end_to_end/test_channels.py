"""The daemon's process, between real peers."""

import re

from tests.peers.broker import Broker
from tests.peers.mail_server import MailServer
from tests.peers.twilio_api import AUTH_TOKEN, OUR_NUMBER

ANNA, BO, CIA, DAG = (f"+467017406{number}" for number in range(21, 25))
MAIL_PASSWORD = "correct-horse"


async def test_a_callout_goes_out_on_all_four_channels_and_fills_its_roles(daemon, twilio, tmp_path):
    async with (
        MailServer(tmp_path, tls="starttls", login=("tocsin", MAIL_PASSWORD)) as mail,
        Broker(tmp_path) as broker,
        broker.listener() as gateway,
    ):
        await daemon.start(smtp=mail.settings(), mqtt=broker.settings())
        await gateway.hears("tocsin/status", online=True)
        twilio.fail_next(400, 21614, to=CIA, kind="Messages")  # a landline
        incident = await daemon.activate(text="Ferry aground")

        await gateway.hears("tocsin/alerts/police", kind="callout", ref=incident["ref"], drill=False)
        link = re.search(rf"{daemon.url}/a/[\w-]+", (await mail.mail_to("anna@example.org")).text)[0]
        assert "Ferry aground" in (await daemon.http.get(link)).text
        assert (await daemon.people(incident))["Anna"]["state"] == "waiting"
        await daemon.http.post(link, data={"answer": "coming"})

        call = await twilio.call_to(CIA)
        assert "Ferry aground" in await twilio.pick_up(call)
        await twilio.press(call, "8")
        assert (await daemon.people(incident))["Cia"]["state"] == "waiting"
        await twilio.press(call, "1")

        assert "Ferry aground" in (await twilio.text_to(BO)).text
        await twilio.text_us(BO, "2")
        await twilio.text_to(DAG)
        await twilio.text_us(DAG, "yes 15 min")

        people = await daemon.people(incident)
        states = {name: one["state"] for name, one in people.items()}
        assert states == {"Anna": "coming", "Bo": "declined", "Cia": "coming", "Dag": "coming"}
        assert people["Dag"]["eta_minutes"] == 15
        assert await daemon.roles(incident) == {"command": "filled", "police": "filled"}

        assert await daemon.terminate() == 0
        await gateway.hears("tocsin/status", online=False)

    assert {"started", "send_failed", "stopped"} <= {line["event"] for line in daemon.log}
    numbers = [number[3:] for number in (ANNA, BO, CIA, DAG, OUR_NUMBER)]
    secrets = [AUTH_TOKEN, MAIL_PASSWORD, daemon.token, link.rpartition("/")[2], *numbers]
    assert [secret for secret in secrets if secret in daemon.log_text] == []


async def test_webhooks_count_only_when_signed(daemon, twilio):
    await daemon.start(log_level="debug")
    incident = await daemon.activate()
    text = await twilio.text_to(ANNA)

    async def anna():
        person = (await daemon.people(incident))["Anna"]
        return person["state"], next(one["state"] for one in person["deliveries"] if one["channel"] == "sms")

    form = {"MessageSid": "SM1", "From": ANNA, "To": OUR_NUMBER, "Body": "1", "Digits": "1"}
    for name in ("sms", "status", "keys", "voice"):
        url = f"{daemon.url}/webhooks/twilio/{name}"
        assert (await daemon.http.post(url, data=form)).status_code == 403
        assert (await twilio.post(url, form, auth_token="another account's")).status == 403

    await twilio.report(text, "delivered")
    await twilio.report(text, "sent")  # overtaken on the way
    assert await anna() == ("waiting", "delivered")

    yes = await twilio.text_us(ANNA, "1", webhook=False)
    assert (await twilio.announce(yes)).status == 200
    assert await anna() == ("coming", "delivered")
    await twilio.text_us(ANNA, "2")
    await twilio.announce(yes)
    assert await anna() == ("declined", "delivered")

    await twilio.report(await twilio.text_to(CIA), "undelivered", 30005)
    await twilio.call_to(CIA)

    ring_back = await twilio.ring_us(BO)
    assert "North quay" in ring_back.text
    await twilio.press(ring_back, "1")
    assert (await daemon.people(incident))["Bo"]["state"] == "coming"
    assert "North quay" not in (await twilio.ring_us("+46701740698")).text

    assert [secret for secret in (AUTH_TOKEN, daemon.token, "7017406") if secret in daemon.log_text] == []
