import asyncio
from contextlib import asynccontextmanager

import pytest
from pydantic import ValidationError

from adapters.snpp.pages import Pages
from adapters.snpp.settings import SnppSettings
from channels.provider import Outgoing
from policies.exchange.outcomes import Accepted, Deferred, Refused, Unknown
from tests.peers.loopback import HOST, free_port
from tests.peers.paging_terminal import FAILING_PAGER, PASSWORD, PagingTerminal
from tests.site.site import PLAN

OK = b"250 OK\r\n"
READY = b"220 Ready\r\n"


@pytest.fixture
async def terminal():
    async with PagingTerminal() as started:
        yield started


def pages(port, **settings):
    return Pages(SnppSettings(host=HOST, port=port, **settings))


def page(text="Fire", to="1234567"):
    return Outgoing("1-1-1", to, text)


def verdict(outcome):
    blamed = [whom for whom in ("provider", "recipient") if getattr(outcome, f"{whom}_fault", False)]
    return type(outcome), *blamed


@asynccontextmanager
async def scripted(*answers):
    """Gives an answer and reads a line, in turn, and then hangs up. None is silence."""

    async def serve(reader, writer):
        for answer in answers:
            writer.write(answer or b"")
            await reader.readline()
        writer.close()

    async with await asyncio.start_server(serve, HOST, 0) as server:
        yield server.sockets[0].getsockname()[1]


async def test_a_text_cannot_become_a_command_and_a_probe_pages_nobody(terminal):
    sender = pages(terminal.port, username="tocsin", password=PASSWORD)
    assert await sender.probe() is None
    assert verdict(await sender.send(page(to="1234567\r\nPAGE 7654321"))) == (Refused, "recipient")
    assert await sender.send(page("Þilfar 3\r\nRESE\n.\rQUIT\x00\x85SEND")) == Accepted()
    assert await terminal.next_page() == ("1234567", "Thilfar 3 RESE . QUIT SEND")


async def test_the_real_terminals_refusals_are_blamed_rightly(terminal):
    assert verdict(await pages(terminal.port).send(page(to="123"))) == (Refused, "recipient")
    assert verdict(await pages(terminal.port).send(page(to=FAILING_PAGER))) == (Deferred,)
    stranger = pages(terminal.port, username="tocsin", password="wrong")
    assert verdict(await stranger.send(page())) == (Refused, "provider")
    assert "refused our login" in str(await stranger.probe())
    assert "Cannot connect" in str(await pages(free_port()).probe())


@pytest.mark.parametrize(
    ("answers", "expected"),
    [
        ([b"421 Busy\r\n"], (Deferred, "provider")),
        ([READY, b"421 Going down\r\n"], (Deferred, "provider")),
        ([READY, OK, OK, b"421 Going down\r\n"], (Deferred, "provider")),
        ([READY, OK], (Deferred, "provider")),
        ([READY, None], (Deferred, "provider")),
        ([b"SSH-2.0\r\n"], (Deferred, "provider")),
        ([b"2" * 100_000], (Deferred, "provider")),
        ([READY, OK, b"550 Too long\r\n"], (Refused,)),
        ([READY, OK, OK], (Unknown,)),
        ([READY, OK, OK, None], (Unknown,)),
        ([READY, OK, OK, b"\xff\r\n"], (Unknown,)),
        ([b"220-Welcome\r\n" + READY, OK, OK, OK], (Accepted,)),
    ],
    ids=lambda value: repr(value)[:70],
)
async def test_a_terminal_that_misbehaves(answers, expected):
    async with scripted(*answers) as port:
        limit = 0.2 if None in answers else 10
        assert verdict(await pages(port, timeout_seconds=limit).send(page())) == expected


def test_a_login_must_fit_in_a_command():
    with pytest.raises(ValidationError, match="with a space"):
        pages(444, username="tocsin", password="x\r\nSEND")


async def test_the_preview_is_the_page_that_arrives_at_the_set_length(open_site, terminal):
    roster = "name,role,pager\nAnna Ek,command,1234567\n"
    settings = {"host": HOST, "port": terminal.port, "max_length": 150}
    site = await open_site(PLAN.replace("[sms, email]", "[pager]"), roster, sandbox=None, snpp=settings)
    text = "Eldur í þilfari " * 20
    body = {"plan": "port", "stage": "watch", "colour": "green", "location": "quay", "drill": False, "text": text}
    (previewed,) = (await site.api("/incidents/preview", body))["texts"]
    await site.activate("watch", text=text)
    words = previewed["text"].rpartition(" ")[0]  # the ref comes last, and is chosen at activation
    assert await terminal.next_page() == ("1234567", f"{words} {site.incident['ref']}")
    assert 130 < len(previewed["text"]) <= 150
    assert "Answer the coordinator" in previewed["text"]
