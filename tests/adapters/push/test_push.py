"""Push against a real ntfy, and against a server on loopback that stands in for the other services."""

import asyncio
import io
import logging
import socket
import threading
from urllib.parse import parse_qsl

import pytest
from aiohttp import web
from apprise import Apprise
from apprise.plugins.pushover import NotifyPushover
from pydantic import ValidationError

from adapters.push.outcomes import BAD_ADDRESS, BAD_LOGIN, SILENT
from adapters.push.sender import Push
from adapters.push.services import SERVICES
from adapters.push.settings import PushSettings
from adapters.push.threads import AllStuck, Threads
from channels.provider import Outgoing
from policies.exchange.outcomes import Accepted, Deferred, Refused, Unknown
from tests.peers.loopback import HOST, Certificates, free_port
from tests.peers.ntfy import TOKEN, Ntfy

LINK = "https://tocsin.example.org/a/0a1b-Zx9"
TEXT = f"Útkall **now** <b>3 & 4</b> :fire: error=401.\n{LINK}"
PUSHOVER = "pover://{address}@apptoken"


@pytest.fixture(autouse=True)
def _loopback_only(monkeypatch):
    """Apprise has default hosts, which a mistake here must not reach."""
    resolve, strays = socket.getaddrinfo, []

    def only_loopback(host, *more, **named):
        if host != HOST:
            strays.append(host)
            raise socket.gaierror
        return resolve(host, *more, **named)

    monkeypatch.setattr(socket, "getaddrinfo", only_loopback)
    yield
    assert not strays


class StandIn:
    def __init__(self):
        self.port, self.heard, self.status, self.answer = free_port(), [], 200, "{}"
        self.host, self.answering = f"{HOST}:{self.port}", asyncio.Event()
        self.answering.set()

    async def take(self, request):
        body = await request.json() if "json" in request.content_type else dict(parse_qsl(await request.text()))
        self.heard.append((request.method, request.path, body))
        await self.answering.wait()
        return web.Response(status=self.status, text=self.answer, headers={"Location": "/elsewhere"})


@pytest.fixture
async def service(monkeypatch):
    service = StandIn()
    service.runner = web.ServerRunner(web.Server(service.take, access_log=None))
    await service.runner.setup()
    await web.TCPSite(service.runner, HOST, service.port).start()
    monkeypatch.setattr(NotifyPushover, "notify_url", f"http://{service.host}/messages")
    monkeypatch.setattr("adapters.push.probe.PUSHOVER_QUOTA", f"http://{service.host}/limits")
    yield service
    service.answering.set()
    await service.runner.cleanup()


def push(url, **settings):
    return Push(PushSettings(url=url, **settings))


def to(address="crew-anna", text=TEXT, **more):
    return Outgoing("attempt", address, text, name="Anna Þórsdóttir", link=LINK, **more)


async def test_ntfy(tmp_path, caplog, monkeypatch):
    caplog.set_level(logging.DEBUG)
    log = io.StringIO()  # pytest's own handler also hears loggers that do not propagate
    monkeypatch.setattr(logging.root, "handlers", [logging.StreamHandler(log)])
    async with Ntfy(tmp_path) as ntfy:
        sender, stranger = push(ntfy.url()), push(ntfy.url("tk_" + "x" * 29))
        longest = "🔥" * 460
        for outgoing in (to(is_urgent=True), to(text=longest)):
            assert await sender.send(outgoing) == Accepted()
        assert await sender.probe() is None
        assert await stranger.probe() == BAD_LOGIN.reason
        assert await stranger.send(to()) == BAD_LOGIN
        assert await sender.send(to("crew.anna")) == BAD_ADDRESS
        forbidden = await sender.send(to("other-anna"))
        assert isinstance(forbidden, Refused)
        assert not forbidden.provider_fault

        urgent, calm = await ntfy.messages("crew-anna")
        assert (urgent["title"], urgent["message"], urgent["click"]) == ("Anna Þórsdóttir", TEXT, LINK)
        assert urgent["priority"] == 5
        assert not {"content_type", "icon", "attachment"} & {*urgent, *calm}
        assert (calm["message"], calm.get("priority", 3)) == (longest, 3)
    down = await sender.send(to())
    assert down == Deferred(await sender.probe(), provider_fault=True)
    assert not [secret for secret in (TOKEN, "crew-anna", LINK, ntfy.host) if secret in log.getvalue()]


async def test_pushovers_emergency_expires_soon_and_other_news_is_no_emergency(service):
    sender = push(PUSHOVER)
    assert [await sender.send(to("userkey", is_urgent=one)) for one in (True, False)] == [Accepted()] * 2
    await push(f"{PUSHOVER}?expire=600").send(to("userkey", is_urgent=True))
    urgent, calm, longer = (body for _, _, body in service.heard)
    assert {"user": "userkey", "token": "apptoken", "message": TEXT, "url": LINK}.items() <= urgent.items()
    assert (urgent["priority"], urgent["retry"], urgent["expire"], longer["expire"]) == ("2", "30", "120", "600")
    assert calm["priority"] == "0"
    assert "html" not in urgent


async def test_gotify_takes_each_persons_own_token(service):
    sender = push(f"gotify://{service.host}/gotify/{{address}}")
    assert await sender.send(to("Atoken", is_urgent=True)) == Accepted()
    assert await sender.probe() is None
    assert [heard[:2] for heard in service.heard] == [("POST", "/gotify/message"), ("GET", "/gotify/health")]
    assert service.heard[0][2]["priority"] == 10
    service.status = 401
    assert await sender.send(to("Atoken")) == BAD_ADDRESS


def test_apprise_knows_each_priority_in_the_table():
    known = {
        scheme: one["details"]["args"]
        for one in Apprise().details()["schemas"]
        for scheme in (*(one["protocols"] or ()), *(one["secure_protocols"] or ()))
    }
    for scheme, service in SERVICES.items():
        for name, value in service.urgent.items():
            values = [str(one) for one in known[scheme][name]["values"]]
            assert value in values or (value == "emergency" and values[-1] in ("2", "10")), scheme


@pytest.mark.parametrize(
    ("status", "answer", "kind", "blamed"),
    [
        (400, '{"user":"invalid"}', Refused, "person"),
        (400, '{"token":"invalid"}', Refused, "provider"),
        (404, "userkey", Refused, None),
        (307, "", Refused, "provider"),
        (429, "", Deferred, None),
        (503, "", Deferred, "provider"),
        (500, "apptoken", Unknown, "provider"),
    ],
)
async def test_who_is_blamed(service, status, answer, kind, blamed):
    service.status, service.answer = status, answer
    outcome = await push(PUSHOVER).send(to("userkey"))
    assert isinstance(outcome, kind)
    faults = outcome.provider_fault, getattr(outcome, "recipient_fault", False)
    assert faults == (blamed == "provider", blamed == "person")
    assert len(service.heard) == 1
    assert not [secret for secret in ("userkey", "apptoken") if secret in str(outcome.reason)]


async def test_a_probe_of_pushover_tries_the_token_and_sends_nothing(service):
    assert await push(PUSHOVER).probe() is None
    service.status, service.answer = 400, '{"token":"invalid"}'
    assert await push(PUSHOVER).probe() == BAD_LOGIN.reason
    assert {heard[:2] for heard in service.heard} == {("GET", "/limits")}


async def test_a_silent_service_leaves_the_push_in_doubt(service):
    service.answering.clear()
    assert await push(f"json://{service.host}/{{address}}", timeout_seconds=0.1).send(to()) == SILENT


async def test_an_untrusted_certificate_is_named(service, tmp_path):
    port = free_port()
    await web.TCPSite(service.runner, HOST, port, ssl_context=Certificates(tmp_path).server_context()).start()
    outcome = await push(f"ntfys://{HOST}:{port}/{{address}}").send(to())
    assert isinstance(outcome, Deferred)
    assert "certificate" in str(outcome.reason)


async def test_calls_that_never_return_use_only_so_many_threads():
    threads, release = Threads(1, 0.01), threading.Event()
    with pytest.raises(TimeoutError):
        await threads.run(release.wait)
    with pytest.raises(AllStuck):
        await threads.run(release.wait)
    release.set()


async def test_nobody_is_mentioned(service):
    await push(f"json://{service.host}/{{address}}").send(to(text="@room <!channel> <@1> x@everyone a@b.is"))
    assert service.heard[0][2]["message"] == "＠room ‹!channel> ‹＠1> x＠everyone a@b.is"


@pytest.mark.parametrize("address", ["", "..", "a/b", "a,b", "a b", "a?to=b", "a&b", "a@b", "a%2Fb", "a#b", "a\n"])
async def test_an_address_can_only_fill_its_slot(service, address):
    assert await push(f"ntfy://{service.host}/{{address}}").send(to(address)) == BAD_ADDRESS
    assert not service.heard


@pytest.mark.parametrize(
    ("url", "reason"),
    [
        ("ntfy://{host}/everyone/{{address}}", "second recipient"),
        ("ntfy://{host}/{{address}}?to=everyone", "second recipient"),
        ("ntfy://-odd-/{{address}}", "does not accept"),  # left to itself, Apprise takes this host for a public topic
        ("nosuch://{host}/{{address}}", "does not accept"),
        ("kodi://{host}/{{address}}", "too short"),
    ],
)
async def test_a_url_that_cannot_be_used_sends_nothing(service, url, reason):
    sender = push(url.format(host=service.host))
    assert reason in str(trouble := await sender.probe())
    assert await sender.send(to()) == Refused(trouble, provider_fault=True)
    assert not service.heard


@pytest.mark.parametrize(
    "url",
    [
        "ntfy://{address}",
        "ntfy:///{address}",
        "ntfy://SECRET@{address}/topic",
        "ntfy://{address}@SECRET/topic",
        "json://{address}.SECRET/hook",
        "json://SECRET:{address}/hook",
        "{address}://SECRET/hook",
        "mailto://SECRET/?smtp={address}",
        "ntfy://SECRET/topic",
        "ntfy://SECRET/{address}/{address}",
        "ntfy://SECRET/{address} ntfy://other/topic",
        "https://SECRET/{address}",
        "ntfy://SECRET/{address}?mode=cloud",
        "ntfy://SECRET/{address}?a=b;Priority=min",
        "json://SECRET/{address}?optional=yes",
    ],
)
def test_an_unsafe_url_is_refused_without_being_quoted(url):
    with pytest.raises(ValidationError) as refusal:
        PushSettings(url=url)
    assert "SECRET" not in str(refusal.value)


@pytest.mark.parametrize(
    ("url", "public_url", "warned"),
    [
        ("ntfys://ntfy.example.org/{address}", "https://tocsin.example.org", []),
        ("ntfys://ntfy.example.org/{address}", "http://0.0.0.0:8112", ["public_url"]),
        ("ntfy://ntfy.sh/{address}", "https://tocsin.example.org", ["knows a topic", "unencrypted"]),
    ],
)
def test_doctors_warnings(url, public_url, warned):
    for words, warning in zip(warned, PushSettings(url=url).warnings(public_url), strict=True):
        assert words in warning
