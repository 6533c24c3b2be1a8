import asyncio

import pytest

from adapters.smtp.mail import Smtp
from channels.provider import Outgoing
from config.sentences import sentence
from policies.exchange.outcomes import Accepted, Deferred, Refused, Unknown
from tests.peers.loopback import until
from tests.peers.mail_server import HANG_UP, STALL, MailServer

ANNA, LOGIN = "anna@example.org", ("tocsin", "hunter2")


def mail(address=ANNA, attempt="k47-1-1", **more):
    return Outgoing(attempt, address, "Útkall\n.\nSundahöfn", **{"subject": "Alert"} | more)


@pytest.fixture
async def server():
    async with MailServer() as server:
        yield server


@pytest.fixture
async def smtp(server):
    async with Smtp(server.settings(sender="Höfnin <tocsin@example.org>", concurrency=3)) as smtp:
        yield smtp


async def test_a_mail_arrives_as_written(server, smtp):
    subject = "ÆFING: Hættustig í Sundahöfn " * 5 + "K47"
    outgoing = mail(name='Þóra "Tóta", Jr.', subject=subject, html="<p>Útkall</p>", first_tried_at=1_800_000_000)
    assert await smtp.send(outgoing) == Accepted()
    (got,) = server.to(ANNA)
    assert (got.text, got.html, got.message["Subject"]) == (outgoing.text, outgoing.html, subject)
    assert [(to.display_name, to.addr_spec) for to in got.message["To"].addresses] == [(outgoing.name, ANNA)]
    assert got.message["From"] == "Höfnin <tocsin@example.org>"
    assert got.message["Date"].datetime.timestamp() == 1_800_000_000
    assert got.message["Auto-Submitted"] == "auto-generated"
    assert got.raw.isascii()
    assert max(map(len, got.raw.splitlines())) <= 78
    assert not any(part.defects for part in got.message.walk())


async def test_attempts_at_one_message_share_a_message_id(server, smtp):
    for attempt in ("k47-1-1", "k47-1-2", "k47-2-1"):
        await smtp.send(mail(attempt=attempt))
    first, again, other = (got.message["Message-ID"] for got in server.mails)
    assert first == again != other


@pytest.mark.parametrize("text", ["x\r\nBcc: eve@example.org", "x\u2028Bcc: y", "=?utf-8?q?x=0ABcc:_y?=", "a, <b@c>"])
async def test_text_in_a_header_stays_text(server, smtp, text):
    await smtp.send(mail(name=text, subject=text))
    (got,) = server.mails
    assert got.message["Subject"] == " ".join(text.split())
    assert "Bcc" not in got.message
    assert [to.addr_spec for to in got.message["To"].addresses] == got.recipients == [ANNA]


@pytest.mark.parametrize("address", ["", "anna", "anna@", "a@example.org, b@example.org", "a@example.org>\r\nDATA"])
async def test_a_bad_address_is_refused_without_connecting(server, smtp, address):
    assert await smtp.send(mail(address)) == Refused(sentence("The mail address is not valid"), recipient_fault=True)
    assert not server.connections


async def test_international_addresses(server, smtp):
    assert await smtp.send(mail("anna@höfn.example.org")) == Accepted()
    assert server.mails[0].recipients == ["anna@xn--hfn-sna.example.org"]
    assert "letters before the @" in str((await smtp.send(mail("þóra@example.org"))).reason)
    async with MailServer(utf8=True) as modern, Smtp(modern.settings()) as smtp:
        assert await smtp.send(mail("þóra@example.org")) == Accepted()
        assert modern.mails[0].recipients == ["þóra@example.org"]


async def test_connections_are_reused(server, smtp):
    assert await asyncio.gather(*(smtp.send(mail()) for _ in range(30))) == [Accepted()] * 30
    assert (len(server.mails), len(server.connections)) == (30, 3)


@pytest.mark.parametrize("fault", [HANG_UP, "421 Idle too long", "452 Too many mails on one connection"])
async def test_a_stale_connection_is_replaced_unnoticed(server, smtp, fault):
    await smtp.send(mail())
    server.fail_next("MAIL", fault)
    assert await smtp.send(mail()) == Accepted()
    server.drop_connections()
    assert await smtp.send(mail()) == Accepted()
    assert len(server.mails) == 3


@pytest.mark.parametrize(
    ("command", "reply", "kind", "our_fault"),
    [
        ("MAIL", "550 Not your address", Refused, True),
        ("MAIL", "421 Shutting down", Deferred, True),
        ("RCPT", f"550 5.1.1 <{ANNA}> unknown", Refused, False),
        ("RCPT", f"554 5.7.1 <{ANNA}>: Relay access denied", Refused, True),
        ("RCPT", "554 5.7.1 <unknown[127.0.0.1]>: Client host rejected: Access denied", Refused, True),
        ("RCPT", "553 5.7.1 <tocsin@example.org>: Sender address rejected: not owned by user", Refused, True),
        ("RCPT", "450 4.1.8 <tocsin@example.org>: Sender address rejected: Domain not found", Deferred, True),
        ("RCPT", "550 5.4.5 Daily user sending quota exceeded", Refused, True),
        ("RCPT", "550 5.7.1 Rejected by policy", Refused, False),
        ("MAIL", "421 4.4.2 Message submission rate for this client has exceeded the limit", Deferred, False),
        ("DATA", "550 5.7.60 SMTP; Client does not have permissions to send as this sender", Refused, True),
        ("DATA", "554 5.2.2 STOREDRV.Submission.Exception:SubmissionQuotaExceededException", Refused, True),
        ("RCPT", "450 Greylisted", Deferred, False),
        ("RCPT", HANG_UP, Deferred, True),
        ("DATA", "554 Spam", Refused, False),
        ("DATA", "451 Later", Deferred, False),
        ("DATA", HANG_UP, Unknown, False),
    ],
)
async def test_each_failure_has_its_outcome_and_spares_the_next_mail(server, smtp, command, reply, kind, our_fault):
    server.fail_next(command, reply)
    outcome = await smtp.send(mail())
    assert (type(outcome), getattr(outcome, "provider_fault", False)) == (kind, our_fault)
    assert ANNA not in str(outcome.reason)
    assert await smtp.send(mail()) == Accepted()


@pytest.mark.parametrize(("command", "kind"), [("RCPT", Deferred), ("DATA", Unknown)])
async def test_silence_is_unknown_only_once_the_content_has_left(server, command, kind):
    server.fail_next(command, STALL)
    async with Smtp(server.settings(timeout_seconds=0.7)) as smtp:
        assert type(await smtp.send(mail())) is kind


async def test_the_probe_finds_a_refusal_of_ours_that_waits_for_a_recipient(server, smtp):
    server.fail_next("RCPT", "553 5.7.1 Sender address rejected: not owned by user")
    assert "smtp.sender" in str(await smtp.probe())
    server.fail_next("RCPT", "550 5.1.1 User unknown")
    assert (await smtp.probe(), server.mails) == (None, [])


async def test_a_cancelled_send_does_not_spoil_the_next(server, smtp):
    server.fail_next("DATA", STALL)
    sending = asyncio.create_task(smtp.send(mail()))
    await until(lambda: server.mails)
    sending.cancel()
    await asyncio.wait([sending])
    assert await smtp.send(mail()) == Accepted()


async def test_a_dead_server_defers(server, smtp):
    await server.stop()
    assert await smtp.send(mail()) == Deferred(sentence("Cannot connect to the mail server"), provider_fault=True)


@pytest.mark.parametrize("tls", ["starttls", "implicit"])
async def test_tls_and_login(tmp_path, tls):
    async with MailServer(tmp_path, tls=tls, login=LOGIN) as server:
        for changes, words in [({"ca_file": None}, "certificate"), ({"password": "wrong"}, "password")]:
            async with Smtp(server.settings(**changes)) as smtp:
                outcome = await smtp.send(mail())
            assert (type(outcome), outcome.provider_fault) == (Refused, True)
            assert words in str(outcome.reason)
        async with Smtp(server.settings()) as smtp:
            assert await smtp.send(mail()) == Accepted()
        assert [got.encrypted for got in server.mails] == [True]


@pytest.mark.parametrize("tls", ["starttls", "implicit"])
async def test_tls_never_falls_back_to_plain_text(server, tls):
    async with Smtp(server.settings(tls=tls)) as smtp:
        assert "smtp.tls" in str((await smtp.send(mail())).reason)
    assert not server.mails
