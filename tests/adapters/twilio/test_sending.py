from xml.etree import ElementTree

import pytest
from aiohttp import web

from adapters.twilio.account import TwilioAccount
from adapters.twilio.forms import incoming_text, receipt, signature_is_valid
from adapters.twilio.reachability import can_call_back
from adapters.twilio.rest import ProviderUnreachable
from adapters.twilio.sms import TwilioSms
from adapters.twilio.twiml import EMPTY_RESPONSE
from adapters.twilio.voice import TwilioVoice
from channels.provider import Incoming, Outgoing
from config.sentences import sentence
from policies.exchange.outcomes import Accepted, Deferred, Receipt, Refused, Unknown
from tests.peers.loopback import HOST, Certificates, free_port
from tests.peers.twilio import Twilio
from tests.peers.twilio_api import AUTH_TOKEN

ANNA, NOON = "+46701740605", 1_800_000_000


def message(text="Útkall & 1+1=2 %", attempt="k47-1-1", address=ANNA, **more):
    return Outgoing(attempt, address, text, first_tried_at=NOON + 0.5, **more)


@pytest.fixture
async def twilio():
    async with Twilio(f"http://{HOST}:{free_port()}", now=lambda: NOON) as twilio:
        yield twilio


@pytest.fixture
async def account(twilio):
    async with TwilioAccount(twilio.settings(voices={"is": "Polly.Karl"}), twilio.public_url) as account:
        yield account


@pytest.fixture
async def sms(account):
    async with TwilioSms(account) as sms:
        yield sms


@pytest.fixture
async def voice(account):
    async with TwilioVoice(account) as voice:
        yield voice


@pytest.fixture
async def heard(twilio, account):
    """What the smallest possible set of routes makes of the imitation's webhooks."""
    heard = []

    async def route(request):
        form, signature = await request.post(), request.headers["X-Twilio-Signature"]
        if not signature_is_valid(AUTH_TOKEN, twilio.public_url, request.raw_path, form, signature):
            raise web.HTTPForbidden
        match request.match_info["name"]:
            case "sms":
                heard.append(incoming_text(form))
            case "status":
                heard.append(receipt(request.query["attempt"], form))
            case "keys":
                heard.append((request.query["attempt"], request.query["turn"], form["Digits"]))
                return web.Response(text=account.say("Again", "en", attempt=request.query["attempt"], turn=2))
            case "voice":
                return web.Response(text=account.say("No call-out", "en"))
        return web.Response(text=EMPTY_RESPONSE)

    app = web.Application()
    app.router.add_post("/webhooks/twilio/{name}", route)
    runner = web.AppRunner(app)
    await runner.setup()
    await web.TCPSite(runner, HOST, int(twilio.public_url.rpartition(":")[2])).start()
    yield heard
    await runner.cleanup()


@pytest.mark.parametrize(("valid_for", "validity"), [(900, "900"), (0, "6"), (100_000, "36000")])
async def test_a_text_arrives_as_written(twilio, sms, valid_for, validity):
    outcome = await sms.send(message(valid_for=valid_for))
    (text,) = twilio.texts(ANNA)
    assert outcome == Accepted(text.sid)
    assert (text.text, text.form["ValidityPeriod"]) == ("Útkall & 1+1=2 %", validity)
    assert text.form["StatusCallback"] == f"{twilio.public_url}/webhooks/twilio/status?attempt=k47-1-1#rc=3&rp=all"


@pytest.mark.parametrize(
    ("status", "code", "kind", "words", "flags"),
    [
        (401, 20003, Refused, "auth token", {"provider_fault"}),
        (401, None, Refused, "auth token", {"provider_fault"}),
        (403, None, Refused, "HTTP 403", {"provider_fault"}),
        (302, None, Refused, "base_url", {"provider_fault"}),
        (400, 21211, Refused, "not valid", set()),
        (400, 21408, Refused, "geo-permissions", {"provider_fault"}),
        (400, 21610, Refused, "opted out", {"opted_out"}),
        (400, 21635, Refused, "landline", set()),
        (400, 29999, Refused, "error 29999", set()),
        (400, 21611, Deferred, "queue", set()),
        (429, 20429, Deferred, "busy", set()),
        (429, None, Deferred, "busy", set()),
        (500, 21211, Unknown, "HTTP 500", set()),
        (502, None, Unknown, "HTTP 502", set()),
        (200, None, Unknown, "proxy", set()),
        ("reset", None, Unknown, "broke", set()),
    ],
)
async def test_each_answer_has_its_outcome_and_nothing_is_retried(twilio, sms, status, code, kind, words, flags):
    twilio.fail_next(status, code)
    outcome = await sms.send(message())
    assert type(outcome) is kind
    assert words in str(outcome.reason)
    assert "+46" not in str(outcome.reason)
    assert {flag for flag in ("provider_fault", "opted_out") if getattr(outcome, flag, False)} == flags
    assert len(twilio.requests) == 1


@pytest.mark.parametrize(("header", "seconds"), [("3", 3), ("86400", 60), ("nan", None), ("tomorrow", None)])
async def test_retry_after_is_honoured_within_reason(twilio, sms, header, seconds):
    twilio.fail_next(429, 20429, headers={"Retry-After": header})
    assert (await sms.send(message())).retry_after == seconds


async def test_silence_is_unknown(twilio):
    twilio.fail_next("stall")
    account = TwilioAccount(twilio.settings(timeout_seconds=0.6), twilio.public_url)
    async with account, TwilioSms(account) as sms:
        assert await sms.send(message()) == Unknown(sentence("Twilio did not answer within {seconds} s", seconds="0.6"))


async def test_an_outage_defers_sends_and_fails_reads(twilio, sms):
    await twilio.stop()
    assert await sms.send(message()) == Deferred(sentence("Cannot connect to Twilio"), provider_fault=True)
    assert await sms.find(message()) is None
    with pytest.raises(ProviderUnreachable, match="Cannot connect"):
        await sms.replies_since(0)
    with pytest.raises(ProviderUnreachable, match="Cannot connect"):
        await sms.receipts({"SM1": "a", "SM2": "b"}, 0)


@pytest.mark.parametrize(("trusted", "kind"), [(True, Accepted), (False, Deferred)])
async def test_the_certificate_is_checked(tmp_path, trusted, kind):
    certificates = Certificates(tmp_path)
    async with Twilio(tls=certificates.server_context()) as twilio:
        account = TwilioAccount(twilio.settings(ca_file=certificates.ca_file if trusted else None), twilio.url)
        async with account, TwilioSms(account) as sms:
            assert type(await sms.send(message())) is kind


async def test_a_look_up_proves_only_this_message(twilio, sms):
    twilio.fail_next(500, taken=True)
    assert type(await sms.send(message())) is Unknown
    (text,) = twilio.texts()
    assert await sms.find(message(attempt="k47-1-2")) == Accepted(text.sid)
    assert await sms.find(message("Another text")) is None
    assert await sms.find(message(address="+46701740606")) is None
    text.created -= 1
    assert await sms.find(message()) is None
    text.created, text.status = NOON, "undelivered"
    assert await sms.find(message()) is None


async def test_another_call_to_the_same_person_is_no_proof(voice):
    accepted = await voice.send(message(attempt="k47-1-1"))
    assert await voice.find(message(attempt="m12-1-1")) is None
    assert await voice.find(message(attempt="k47-1-2")) == accepted


async def test_signed_receipts_and_replies_are_read(twilio, sms, heard):
    sid = (await sms.send(message())).provider_id
    await twilio.report(twilio.texts()[0], "undelivered", 30003)
    await twilio.text_us(ANNA, " Já þú ")
    off = heard[0].reason
    assert str(off) == "The phone is off or out of coverage (Twilio error 30003)"
    assert heard == [
        Receipt("k47-1-1", "failed", sid, off, worth_retrying=True, recipient_fault=True),
        Incoming(twilio.items[-1].sid, ANNA, " Já þú "),
    ]
    assert (await twilio.post(f"{twilio.public_url}/webhooks/twilio/sms", {}, "another token")).status == 403


async def test_a_call_speaks_twice_and_takes_keys(twilio, voice, heard):
    sid = (await voice.send(message("Útkall <Hangup/>\nÝttu á 1", language="is", takes_keys=True))).provider_id
    (call,) = twilio.calls(ANNA)
    assert ElementTree.fromstring(call.twiml).find("Gather/Say").attrib == {"language": "is-IS", "voice": "Polly.Karl"}
    assert (await twilio.pick_up(call)).splitlines() == ["Útkall <Hangup/>", "Ýttu á 1"] * 2
    await twilio.press(call, "7")
    await twilio.press(call, "1")
    assert heard == [Receipt("k47-1-1", "delivered", sid), ("k47-1-1", "1", "7"), ("k47-1-1", "2", "1")]
    assert (await twilio.ring_us(ANNA)).text == "No call-out"


@pytest.mark.parametrize(("before", "after"), [("ringing", "canceled"), ("in-progress", "completed"), ("busy", "busy")])
async def test_hanging_up_works_at_any_point(twilio, voice, before, after):
    sid = (await voice.send(message())).provider_id
    twilio.calls()[0].status = before
    assert await voice.send(message("", hang_up=sid)) == Accepted()
    assert [call.status for call in twilio.calls()] == [after]


async def test_missed_replies_are_read_oldest_first_and_no_further_back_than_needed(twilio, sms):
    twilio.largest_page = 3
    for number in range(20):
        (await twilio.text_us(ANNA, str(number), webhook=False)).created = NOON + number // 2
    (await twilio.text_us(ANNA, "half a te", webhook=False)).created = NOON + 10
    twilio.items[-1].status = "receiving"
    replies = await sms.replies_since(NOON + 7.5)
    assert [(reply.text, reply.sent_at) for reply in replies] == [(str(n), NOON + n // 2) for n in range(14, 20)]
    assert len(twilio.requests) == 3


@pytest.mark.parametrize("status", [200, 404, 429, 500])
async def test_a_spoiled_list_is_not_taken_for_an_empty_one(twilio, sms, status):
    twilio.fail_next(status, 20001, method="GET")
    with pytest.raises(ProviderUnreachable):
        await sms.replies_since(0)


async def test_many_missed_receipts_cost_a_request_a_page(twilio, sms):
    twilio.largest_page = 20
    pending = {(await sms.send(message(attempt=f"k47-{n}-1"))).provider_id: f"k47-{n}-1" for n in range(30)}
    for text in twilio.texts()[:-1]:
        await twilio.report(text, "delivered", webhook=False)
    twilio.requests.clear()
    receipts = await sms.receipts(pending, NOON)
    assert set(receipts) == {Receipt(pending[text.sid], "delivered", text.sid) for text in twilio.texts()[:-1]}
    assert len(twilio.requests) == 2


async def test_a_few_missed_receipts_are_asked_for_by_id(twilio, voice):
    sid = (await voice.send(message())).provider_id
    await twilio.report(twilio.calls()[0], "no-answer", webhook=False)
    receipts = await voice.receipts({sid: "k47-1-1", "CA0": "k47-2-1"}, NOON)
    assert receipts == [Receipt("k47-1-1", "unanswered", sid, sentence("Nobody picked up"))]


@pytest.mark.parametrize(
    ("public_url", "usable"),
    [
        ("https://tocsin.example.org", True),
        ("http://127.0.0.1:8112", False),
        ("http://10.0.0.5", False),
        ("http://hub:8112", False),
        ("https://call_out.example.org", False),
    ],
)
def test_callbacks_are_asked_for_only_at_a_public_address(public_url, usable):
    assert can_call_back("https://api.example.org", public_url) is usable
