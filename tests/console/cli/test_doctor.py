import asyncio
import json
from contextlib import AsyncExitStack
from pathlib import Path

import pytest
from aiohttp import web
from aiohttp.test_utils import RawTestServer

import config
from adapters.mqtt.line import Mqtt
from adapters.settings import Settings
from adapters.twilio.reachability import is_private
from config.example_sites import example_plan
from console.cli.site.probes import probe_providers, public_url_warnings
from tests.peers.broker import Broker
from tests.peers.daemon import PLAN, ROSTER, _variables
from tests.peers.loopback import HOST, free_port, until
from tests.peers.mail_server import MailServer
from tests.peers.twilio import Twilio


async def troubles(**settings):
    return [probed.trouble for probed in await probe_providers(Settings(**settings))]


async def test_a_failing_provider_fails_the_check_and_nobody_is_alerted(tocsin):
    async def run(*words):
        variables = dict(_variables({"twilio": twilio.settings(), "smtp": mail.settings()}))
        return await asyncio.to_thread(tocsin, *words, **variables)

    async with Twilio() as twilio, MailServer() as mail:
        await run("plan", "load", PLAN)
        await run("roster", "import", ROSTER)
        healthy = await run("doctor")
        assert healthy.code == 0, healthy.out
        for words in ("twilio sms: answers", "twilio voice: answers", "smtp email: answers", "not https", "private"):
            assert words in healthy.out

        twilio.account_status = "suspended"
        failing, as_json = await run("doctor"), await run("doctor", "--json")
        assert (failing.code, as_json.code) == (1, 1)
        assert "FAIL    twilio sms: The Twilio account is suspended" in failing.out
        report = json.loads(as_json.out)
        assert report["ready"] is False
        assert [one["trouble"] for one in report["providers"]] == ["The Twilio account is suspended"] * 2 + [None]
        assert twilio.texts() == twilio.calls() == mail.mails == []

        twilio.account_status = "active"
        assert "makes calls: twilio" in (await run("doctor", "--ring", "+46701740621", "--via", "sip")).err
        assert "twilio test call: made" in (await run("doctor", "--ring", "+46 70 174 06 21")).out
        assert [(call.to, "Communications test" in call.text) for call in twilio.calls()] == [("+46701740621", True)]


def test_a_ladder_that_names_a_channel_with_no_provider_is_found(tocsin, tmp_path):
    (tmp_path / "town.yaml").write_bytes(example_plan("town"))
    tocsin("plan", "load", tmp_path / "town.yaml")
    (plan,) = json.loads(tocsin("doctor", "--json").out)["plans"]
    found = {one["channel"]: one["text"] for one in plan["without_provider"]}
    assert found["pager"].endswith("take `pager` out of the ladder crew")
    assert "push" not in found


def test_a_site_whose_death_nobody_would_notice_is_told_what_to_do(tocsin):
    assert "Nobody would notice if Tocsin or its server died: set heartbeat_url" in tocsin("doctor").out
    watched = tocsin("doctor", "--json", TOCSIN_HEARTBEAT_URL=f"http://{HOST}:{free_port()}/beat")
    assert not [warning for warning in json.loads(watched.out)["warnings"] if "heartbeat" in warning]


async def test_twilio_is_probed_for_its_token_and_its_presence():
    async with Twilio() as twilio:
        assert await troubles(twilio=twilio.settings()) == [None, None]
        wrong_token, _ = await troubles(twilio=twilio.settings(auth_token="s3cret"))
        assert "401" in wrong_token or "20003" in wrong_token
        assert "s3cret" not in wrong_token
    assert all(await troubles(twilio=twilio.settings()))


async def test_smtp_is_probed_for_its_login_its_sender_and_its_presence(tmp_path):
    async with MailServer(tmp_path, tls="starttls", login=("tocsin", "right")) as mail:
        assert await troubles(smtp=mail.settings()) == [None]
        assert "535" in (await troubles(smtp=mail.settings(password="wrong")))[0]
        mail.fail_next("MAIL", "550 5.7.1 Not your address")
        assert "550" in (await troubles(smtp=mail.settings()))[0]
        assert mail.mails == []
    assert all(await troubles(smtp=mail.settings()))


async def test_trying_the_broker_leaves_the_daemon_connected_and_publishes_nothing(tmp_path):
    connections = []

    async def connected():
        connections.append(True)

    async with Broker(tmp_path) as broker, AsyncExitStack() as stack:
        settings = broker.settings(client_id="harbour")
        listener = await stack.enter_async_context(broker.listener())
        daemon = await stack.enter_async_context(Mqtt(settings, connected))
        await listener.hears("tocsin/status", online=True)
        await until(lambda: connections)

        assert await troubles(mqtt=settings) == [None]

        await broker.publish("marker", {})
        await listener.hears("marker")
        assert [heard.topic for heard in listener.heard] == ["tocsin/status", "marker"]
        assert (await daemon.probe(), connections) == (None, [True])
    assert all(await troubles(mqtt=settings))
    async with Broker(tmp_path, anonymous=False) as guarded:
        assert "Not authorized" in (await troubles(mqtt=guarded.settings()))[0]


async def test_public_url_must_lead_to_a_daemon():
    async def bad_gateway(_request):
        return web.Response(status=502)

    async with RawTestServer(bad_gateway, host=HOST) as proxy:
        _not_https, warning = await public_url_warnings(Settings(public_url=f"http://{HOST}:{proxy.port}"))
    assert warning.endswith("/healthz answers 502")
    (warning,) = await public_url_warnings(Settings(public_url=f"https://{HOST}:{free_port()}"))
    assert "does not lead to a running daemon" in warning


@pytest.mark.parametrize("host", ["localhost", "0.0.0.0", "10.1.2.3", "[::1]", "[fd00::1]", "tocsin", "hub.local."])
def test_addresses_that_twilio_cannot_reach(host):
    assert is_private(f"https://{host}:8112")
    assert not is_private("https://tocsin.example.org")


def test_a_plan_with_conferences_needs_a_bridge(tocsin, monkeypatch):
    async def none(_settings):
        return []

    def warned(**more):
        report = tocsin(
            "doctor", "--json", TOCSIN_SIP__SERVER=f"{HOST}:{free_port()}", TOCSIN_SIP__USERNAME="a", **more
        )
        return [one for one in json.loads(report.out)["warnings"] if "bridge_number" in one]

    monkeypatch.setattr("console.cli.site.doctor.probe_providers", none)
    assert warned() == []
    tocsin("plan", "load", Path(config.__file__).parent / "examples/offshore-installation/plan.yaml")
    (warning,) = warned()
    assert "the plan has conferences" in warning
    assert warned(TOCSIN_SIP__BRIDGE_NUMBER="8000") == []
