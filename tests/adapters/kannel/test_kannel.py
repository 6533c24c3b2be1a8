"""The adapter, against a real bearerbox and smsbox."""

import asyncio
from contextlib import asynccontextmanager

import pytest
from aiohttp import web

from adapters.kannel.backlog import REPORT_PATIENCE, TRUSTED_FOR, Backlog
from adapters.kannel.outcomes import receipt
from adapters.kannel.settings import KannelSettings
from adapters.kannel.sms import LINK_DOWN, Kannel
from channels.provider import Outgoing
from channels.wording.segments import count_segments
from config.sentences import sentence
from policies.exchange.outcomes import Accepted, Deferred, Refused, Unknown
from tests.peers import kannel as peer
from tests.peers.loopback import HOST, free_port, until

ANNA = "+46701740621"
CALLOUT = Outgoing("abc-1-1", ANNA, "Útkall")
TEXTS = [
    ("ALERT Kai 2 & 3: 100% +1 #4\nSvar på æøåÄÖé [€]", "gsm7"),
    ("Útkall: Þórður, áéíóúýðþæö ÁÉÍÓÚÝÐÞÆÖ\n1 = já", "ucs2"),
    ("Færge på grund [€5]. " * 20, "gsm7"),
    ("Neyðarstig í Sundahöfn, þú átt að mæta. " * 6 + "🚨", "ucs2"),
    ("Þ " * 800, "ucs2"),
]


@asynccontextmanager
async def serving(answer):
    """Yields an address, and the list of requests made to it."""
    requests = []

    async def note(request):
        requests.append(request)
        return await answer(request)

    runner, port = web.ServerRunner(web.Server(note, handler_cancellation=True)), free_port()
    await runner.setup()
    await web.TCPSite(runner, HOST, port).start()
    try:
        yield f"http://{HOST}:{port}", requests
    finally:
        await runner.cleanup()


async def ok(_):
    return web.Response()


def settings_for(url, **more):
    login = {"username": "tocsin", "password": peer.PASSWORD, "webhook_secret": peer.SECRET}
    return KannelSettings(url=url, from_number=peer.OUR_NUMBER, **login, **more)


async def test_texts_arrive_intact_in_the_cheapest_coding_and_are_reported(tmp_path):
    async with (
        serving(ok) as (url, reports),
        peer.Kannel(tmp_path, url) as gateway,
        Kannel(gateway.settings(), f"{url}/h%C3%B6fn") as kannel,
    ):
        for number, (text, coding) in enumerate(TEXTS, 1):
            assert await kannel.send(Outgoing(f"abc-{number}-1", ANNA, text)) == Accepted()
            assert await gateway.text_to(ANNA, number) == (peer.OUR_NUMBER, ANNA, text, coding, count_segments(text))

        await until(lambda: len(reports) >= 2 * len(TEXTS), "the reports")
        assert {(one.path, one.query["secret"]) for one in reports} == {("/höfn/webhooks/kannel/status", peer.SECRET)}
        news = [receipt(one.query["attempt"], int(one.query["type"])) for one in reports]
        expected = [(f"abc-{n}-1", status) for n in range(1, len(TEXTS) + 1) for status in ("delivered", "sent")]
        assert sorted((one.attempt, one.status) for one in news) == expected


async def test_a_wrong_login_a_dead_link_and_a_stopped_gateway_are_told_apart(tmp_path):
    async with (
        serving(ok) as (url, reports),
        peer.Kannel(tmp_path, url) as gateway,
        Kannel(gateway.settings(status_url=None), url) as alone,
        Kannel(gateway.settings(), url) as first,
    ):
        assert (await alone.probe(), await first.probe()) == (None, None)
        async with Kannel(gateway.settings(password="wrong"), url) as stranger:
            refusal = await stranger.send(CALLOUT)
            assert refusal == Refused(await stranger.probe(), provider_fault=True)
            assert "kannel.password" in str(refusal.reason)
        async with Kannel(gateway.settings(status_url=gateway.status_url + "x"), url) as blind:
            assert "kannel.status_url" in str(await blind.probe())
        assert await first.send(Outgoing("abc-1-1", f"{ANNA} +46701740622", "Two")) == Refused(
            sentence("Not a phone number"), recipient_fault=True
        )

        await gateway.link_down()
        assert (await alone.probe(), await first.probe()) == (None, LINK_DOWN)
        assert await alone.send(CALLOUT) == Unknown(LINK_DOWN, provider_fault=True)
        assert await alone.send(Outgoing("abc-1-2", ANNA, "Útkall")) == Deferred(LINK_DOWN, provider_fault=True)
        assert await alone.probe() == LINK_DOWN

        # The queue outlasts a restart, and so does the address for its reports.
        await until(lambda: any(one.is_file() for one in (tmp_path / "spool/store").rglob("*")), "the spool")
        await gateway.stop()
        await gateway.start()
        assert await first.probe() is None
        await until(lambda: ("abc-1-1", "1") in [(one.query["attempt"], one.query["type"]) for one in reports])
        assert [text.text for text in gateway.texts] == ["Útkall"]  # and nothing from the probes

        await gateway.stop()
        assert await first.send(CALLOUT) == Deferred(sentence("Cannot connect to Kannel"), provider_fault=True)
        assert str(await first.probe()) == "Cannot connect to Kannel"


@pytest.mark.parametrize(
    ("status", "words", "kind", "provider_fault"),
    [
        (503, "Temporal failure, try again later.", Deferred, True),
        (403, "Not routable. Do not try again.", Refused, False),
        (400, f"Number(s) {ANNA} has/have been denied by white- and/or black-lists.", Refused, False),
        (404, "Unknown request.", Refused, True),
        (302, "", Refused, True),
        (200, "<h1>Welcome</h1>", Unknown, True),
        (502, "Bad gateway", Unknown, True),
    ],
)
async def test_no_other_answer_passes_for_success(status, words, kind, provider_fault):
    async def answer(_):
        return web.Response(status=status, text=words)

    async with serving(answer) as (url, _), Kannel(settings_for(url), url) as kannel:
        outcome = await kannel.send(CALLOUT)
        assert (type(outcome), outcome.provider_fault) == (kind, provider_fault)
        assert ANNA not in str(outcome.reason)
        assert await kannel.probe()


@pytest.mark.parametrize(("hangs_up", "cause"), [(True, "broke"), (False, "did not answer")])
async def test_an_unanswered_request_is_in_doubt_and_not_repeated(hangs_up, cause):
    async def answer(request):
        if hangs_up:
            request.transport.close()
        await asyncio.Event().wait()

    async with serving(answer) as (url, requests):
        async with Kannel(settings_for(url, timeout_seconds=5 if hangs_up else 0.5), url) as kannel:
            outcome = await kannel.send(CALLOUT)
        assert isinstance(outcome, Unknown)
        assert cause in str(outcome.reason)
        assert len(requests) == 1


async def test_validity_is_in_whole_minutes_and_never_zero():
    async with serving(ok) as (url, requests), Kannel(settings_for(url), url) as kannel:
        for seconds in (0, 60, 61, 3600):
            await kannel.send(Outgoing("abc-1-1", ANNA, "Útkall", valid_for=seconds))
    assert [request.query["validity"] for request in requests] == ["1", "1", "2", "60"]


def test_a_queued_text_is_handed_in_again_if_no_report_comes():
    now = 1.0
    backlog = Backlog(lambda: now)
    backlog.add(CALLOUT)
    assert Outgoing("abc-1-2", ANNA, "Stand down") not in backlog
    now += TRUSTED_FOR
    assert (CALLOUT in backlog, backlog.is_stuck) == (False, False)
    backlog.add(CALLOUT)
    backlog.link_is_up()
    assert (CALLOUT in backlog, backlog.is_stuck) == (True, False)
    now += REPORT_PATIENCE
    assert CALLOUT not in backlog


@pytest.mark.parametrize(
    ("answer", "ours", "theirs"),
    [
        ("NACK/0x0000000a/Invalid Source Address", True, False),
        ("NACK/0x0000000b/Invalid Destination Address", False, True),
        ("NACK/0x00000045/Submit failed", False, False),
        ("", False, False),
    ],
)
def test_the_operators_answer_tells_whose_fault_a_rejection_is(answer, ours, theirs):
    news = receipt("abc-1-1", 16, answer)
    assert (news.status, news.provider_fault, news.recipient_fault) == ("failed", ours, theirs)


def test_each_type_of_report_has_its_status():
    statuses = {kind: (news := receipt("abc-1-1", kind)) and news.status for kind in (0, 1, 2, 4, 8, 16, 34)}
    assert statuses == {0: None, 1: "delivered", 2: "failed", 4: "sent", 8: "sent", 16: "failed", 34: "failed"}
