"""The login, the proxy and the sender."""

from xml.etree import ElementTree

import pytest
from pydantic import ValidationError

from adapters.settings import Settings
from adapters.twilio.account import TwilioAccount
from adapters.twilio.outcomes import failure, receipt_of
from adapters.twilio.sms import TwilioSms
from adapters.twilio.twiml import into_conference, spoken
from adapters.twilio.voice import NOT_A_NUMBER, TwilioVoice
from channels.provider import Outgoing
from console.cli.site.probes import probe_providers
from policies.exchange.outcomes import Accepted, Deferred, Refused
from tests.peers.go_betweens import tinyproxy
from tests.peers.loopback import HOST, Certificates
from tests.peers.twilio import Twilio
from tests.peers.twilio_api import API_KEY, API_SECRET, OUR_NUMBER

CALLOUT = Outgoing("k47-1-1", "+46701740605", "Útkall", takes_keys=True)
KEY = {"api_key": API_KEY, "api_secret": API_SECRET}


async def sent(settings, sender=TwilioSms, times=1):
    async with TwilioAccount(settings, f"http://{HOST}:1") as account, sender(account) as line:
        return [await line.send(CALLOUT) for _ in range(times)]


async def doctor(settings):
    return [str(probed.trouble or "") for probed in await probe_providers(Settings(twilio=settings))]


async def test_an_api_key_sends_and_doctor_still_tries_the_token():
    async with Twilio() as twilio:
        assert await sent(twilio.settings(**KEY, auth_token="stale")) == [Accepted(twilio.texts()[0].sid)]
        assert await doctor(twilio.settings(**KEY)) == ["", ""]
        assert "need twilio.auth_token" in (await doctor(twilio.settings(**KEY, auth_token="stale")))[0]
        assert "API key" in (await doctor(twilio.settings(api_key=API_KEY, api_secret="wrong")))[0]


async def test_doctor_checks_that_the_sender_is_ours_and_can_call():
    async with Twilio() as twilio:
        twilio.numbers[OUR_NUMBER]["voice"] = False
        assert await doctor(twilio.settings()) == ["", "twilio.from_number cannot make calls"]
        twilio.numbers[OUR_NUMBER] = {"voice": True, "sms": False}
        assert await doctor(twilio.settings()) == ["twilio.from_number cannot send SMS", ""]

        other, not_ours = OUR_NUMBER[:-1], "twilio.from_number is not one of the account's numbers"
        assert await doctor(twilio.settings(from_number=other)) == [not_ours, not_ours]
        twilio.caller_ids.append(other)
        assert await doctor(twilio.settings(from_number=other)) == [not_ours, ""]


@pytest.mark.parametrize("sender", ["Harbour", "1919"])
async def test_no_call_is_made_from_a_name_or_a_short_code(sender):
    async with Twilio() as twilio:
        assert await sent(twilio.settings(from_number=sender), TwilioVoice) == [Refused(NOT_A_NUMBER, False, True)]
        assert twilio.requests == []
        assert await doctor(twilio.settings(from_number=sender)) == ["", str(NOT_A_NUMBER)]


@pytest.mark.parametrize("tls", [False, True])
async def test_requests_go_through_the_proxy_or_not_at_all(tmp_path, tls):
    certificates = Certificates(tmp_path)
    async with Twilio(tls=certificates.server_context() if tls else None) as twilio:

        def through(login):
            return twilio.settings(proxy=f"http://{login}{proxy}", ca_file=certificates.ca_file)

        async with tinyproxy(tmp_path, "harbour", "hunter2") as proxy:
            assert await sent(through("harbour:hunter%32@"), times=3) == [Accepted(one.sid) for one in twilio.texts()]
            assert await doctor(through("harbour:hunter2@")) == ["", ""]
            failures = await sent(through("")) + (await sent(through("harbour:hunter3@")) if tls else [])
        failures += await sent(through("harbour:hunter2@"))
        assert len(twilio.texts()) == 3
    for outcome in failures:
        assert (type(outcome), outcome.provider_fault) == (Deferred, True)
        assert "twilio.proxy" in str(outcome.reason)
    assert "hunter" not in repr([failures, through("harbour:hunter2@")])


@pytest.mark.parametrize(
    ("wrong", "words"),
    [
        ({"api_key": API_KEY}, "both"),
        ({"api_secret": "hunter2"}, "both"),
        ({"api_key": "hunter2", "api_secret": "x"}, "starts with SK"),
        ({"proxy": "socks5://a:hunter2@proxy:1080"}, "must look like"),
        ({"proxy": "http://a:hunter2/x@proxy:3128"}, "must look like"),
    ],
)
def test_bad_settings_are_named_and_not_quoted(wrong, words):
    with pytest.raises(ValidationError, match=words) as refusal:
        Twilio().settings(**wrong)
    assert "hunter2" not in str(refusal.value)


def test_codes_about_our_account_or_sender_are_the_providers_fault():
    for code in (10001, 20005, 21210, 21215, 21216, 21219, 21606, 21659, 21660):
        assert failure(400, code, None).provider_fault, code
    for code in (30002, 30024, 30034):
        assert receipt_of("a", "SM1", "undelivered", code, is_call=False).provider_fault, code


async def test_twilio_is_asked_to_retry_a_key_press():
    async with Twilio() as twilio:
        await sent(twilio.settings(), TwilioVoice)
    assert ElementTree.fromstring(twilio.calls()[0].twiml).find("Gather").get("action").endswith("#rc=3&rp=all")


def test_a_long_line_is_spoken_whole_in_several_parts():
    text = "word " * 700 + "end"
    for twiml in (spoken(text, "en", {}), into_conference(text, "en", {}, "room")):
        parts = [say.text for say in ElementTree.fromstring(twiml).iter("Say")]
        assert " ".join(parts) == text
        assert max(map(len, parts)) <= 3000
