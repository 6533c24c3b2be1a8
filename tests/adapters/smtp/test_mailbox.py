"""A site that sends through a real SMTP server, and reads a real Dovecot."""

import asyncio
from contextlib import AsyncExitStack
from copy import copy
from email.message import EmailMessage
from email.utils import formatdate, make_msgid
from uuid import uuid4

import pytest

from adapters.connection import connection_for
from adapters.settings import Settings
from console.cli.site.probes import probe_providers
from tests.adapters.smtp.test_reading import report
from tests.peers.dovecot import PASSWORD, Dovecot
from tests.peers.loopback import HOST, until
from tests.peers.mail_server import MailServer
from tests.peers.token_server import TokenServer

ANNA, DAG = "anna@example.org", "dag@example.org"
ROSTER = f"name,role,phone,email\nAnna Ek,crew,,{ANNA}\nBo Lind,crew,,bo@example.org\nDag Ek,duty,,{DAG}\n"
PLAN = """
id: port
title: Ferry accident
timezone: Atlantic/Reykjavik
stages: {watch: WATCH, alert: ALERT}
roles: {crew: {label: Crew, need: 2}, duty: {label: Duty officer}}
alarms_to: duty
callouts:
  - {when: {stage: watch}, roles: [crew], order: stand-by}
  - {when: {stage: alert}, roles: [crew]}
escalations:
  default:
    - {channels: [email], wait: 30m}
    - {channels: [voice], wait: 30m}
"""


@pytest.fixture(scope="module")
def dovecot():
    with Dovecot() as server:
        yield server


class Post:
    """Both ends of a site's mail."""

    def __init__(self, site, server, client):
        self.site, self.server, self.client, self._read = site, server, client, 0

    async def next(self, *words):
        self._read += 1
        mail = await self.server.mail_to(ANNA, self._read)
        outboxes = [one.outbox for one in self.site.hub.engine.state.incidents.values()]
        await until(lambda: all(one.state != "sending" for outbox in outboxes for one in outbox.messages))
        await self.site.settle()
        assert all(one in mail.text for one in words), mail.text
        return mail

    def put(self, content, ago=0):
        assert self.client.append("Replies", None, self.site.clock.now() - ago, content)[0] == "OK"

    def write(self, mail, text, sender=ANNA, ago=0):
        reply = EmailMessage()
        reply["From"], reply["In-Reply-To"] = sender, mail.message["Message-ID"]
        reply["Message-ID"], reply["Date"] = make_msgid(domain="example.org"), formatdate(self.site.clock.now() - ago)
        quote = "\n".join(f"> {line}" for line in mail.text.splitlines())
        reply.set_content(f"{text}\n\nOn 15 Jan 2027, Tocsin wrote:\n{quote}")
        return reply.as_bytes()

    async def fresh(self, subject, text="", sender=ANNA, more=""):
        self.put(f"From: {sender}\r\nSubject: {subject}\r\n{more}\r\n{text}\r\n".encode())
        await self.poll()

    def wakings(self):
        outboxes = (one.outbox for one in self.site.hub.engine.state.incidents.values())
        return [one.kind for outbox in outboxes for one in outbox.messages if one.address == DAG]

    async def poll(self):
        await self.site.hub.connections["imap"].poll()
        await self.site.settle()

    async def reply(self, *what, **more):
        self.put(self.write(*what, **more))
        await self.poll()

    async def counted(self):
        return int((await self.site.strength("crew"))[0])


@pytest.fixture
async def post(open_site, dovecot):
    user = uuid4().hex
    async with MailServer() as server:
        with dovecot.client(user) as client:
            client.create("Replies")
            imap = dovecot.settings(user, folder="Replies", poll_seconds=600)
            site = await open_site(PLAN, ROSTER, sandbox=None, smtp=server.settings(), imap=imap)
            yield Post(site, server, client)


async def test_replies_count_like_texts_and_by_when_they_were_given(post):
    await post.site.activate("alert")
    callout = await post.next("1=coming", "A reply to this mail counts")
    await post.site.clock.advance(60)
    await post.reply(callout, "ok")
    read_back = await post.next("You are counted as coming")
    await post.reply(callout, "2", ago=30)
    assert await post.counted() == 1
    await post.reply(read_back, "Sorry, not sure about the car")
    assert await post.counted() == 0
    await post.reply(await post.next("NOT UNDERSTOOD"), "1 15")
    assert (await post.counted(), await post.site.alarms("unclear_reply")) == (1, [])
    assert "Anna Ek is coming, in 15 min (email)" in await post.site.log("answer")


async def test_a_yes_to_standing_by_is_no_yes_to_going_but_a_withdrawal_stands(post):
    await post.site.activate("watch")
    stand_by = await post.next("1=can stand by")
    await post.site.api("changes", {"stage": "alert"})
    await post.next("1=coming")
    await post.reply(stand_by, "1")
    assert await post.counted() == 0
    await post.reply(await post.next("1=coming"), "1")
    assert await post.counted() == 1
    await post.reply(stand_by, "2")
    assert await post.counted() == 0


async def test_a_reply_to_a_finished_call_out_is_no_yes_but_its_call_for_help_is_heard(post):
    await post.site.activate("alert")
    old = await post.next()
    await post.site.api("stand-down", {})
    await post.next("STAND DOWN")
    await post.site.activate("alert")
    await post.next("1=coming")
    await post.reply(old, "1")
    assert await post.counted() == 0
    await post.next("NOT counted")
    await post.reply(old, "HELP", sender="home@example.net")
    assert await post.site.alarm_texts("need_help") == ["Anna Ek NEEDS HELP: “home@example.net: HELP”"]


async def test_another_address_fills_no_place_and_its_no_is_not_lost(post):
    await post.site.activate("alert")
    callout = await post.next()
    await post.reply(callout, "1", sender="deputy@example.org")
    assert await post.counted() == 0
    assert "deputy@example.org: 1" in (await post.site.alarm_texts("unclear_reply"))[0]
    await post.reply(await post.next("NOT counted"), "1", sender=ANNA.upper())
    assert await post.counted() == 1
    await post.reply(callout, "2", sender="a.ek@example.org")
    assert await post.counted() == 0
    assert post.server.to("deputy@example.org") == []


async def test_the_senders_address_with_an_altered_token_is_no_answer(post):
    await post.site.activate("alert")
    reply = post.write(await post.next(), "1")
    post.put(reply.replace(b"n0x", b"n1x"))
    post.put(f"From: {ANNA}\r\nSubject: {post.site.incident['ref']}\r\n\r\n1".encode())
    await post.poll()
    assert (await post.counted(), await post.site.log("answer")) == (0, [])
    await post.next("NOT counted")
    post.client.select("Replies")
    assert post.client.search(None, "UNSEEN")[1] == [b"1 2"]


@pytest.mark.parametrize("text", ["Your ticket has been opened", "in 300 minutes"])
async def test_a_machine_that_answers_every_mail_is_soon_left_alone(post, text):
    await post.site.activate("alert")
    outbox = post.site.hub.engine.state.active()[0].outbox
    for answered in range(10):
        if len(outbox.to(0, 0)) == answered:
            return
        await post.reply(await post.next(), text)
    pytest.fail("the two are still writing to each other")


async def test_a_bounce_fails_the_mail_and_a_delay_does_not(post):
    await post.site.activate("alert")
    token = (await post.next()).message["Message-ID"].strip("<").partition("@")[0]
    (anna,) = post.site.phones("Anna")
    for action, state in (("delayed", "waiting"), ("failed", "unreachable")):
        post.put(report(action, "5.1.1", "550 User unknown", token))
        await post.poll()
        assert await anna.state() == state
    async with await post.site.browser("admin") as browser:
        browser.cookies.set("tocsin_language", "de")
        seen = (await browser.get(f"/api/v1/incidents/{post.site.incident['id']}")).json()["people"][0]
    assert seen["local_unreachable"] != seen["unreachable"] == (await anna.record())["unreachable"]
    assert seen["deliveries"][0]["local_reason"] != seen["deliveries"][0]["reason"]
    assert (await post.site.api("/texts"))["texts"] == []


async def test_each_mail_is_applied_once_across_a_restart_and_a_rebuilt_folder(post):
    await post.site.activate("alert")
    callout = await post.next()
    post.put(yes := post.write(callout, "1"))
    await post.site.restart(down_for=60)
    await post.poll()
    post.client.rename("Replies", "Old")
    for _ in range(3):
        await post.poll()
    assert "Replies by email cannot be read" in (await post.site.alarm_texts("provider_down"))[0]
    post.client.create("Replies")
    post.put(post.write(callout, "2"))
    post.put(yes)
    await post.poll()
    assert (await post.site.log("reply"), await post.site.alarms("provider_down")) == (["1", "2"], [])


async def test_a_fresh_call_for_help_from_the_roster_wakes_someone_who_can_acknowledge_by_mail(post):
    await post.poll()
    await post.fresh("Help", "Sent from my iPhone")
    waking = await post.server.mail_to(DAG)
    assert "Anna Ek" in waking.text
    (alarm,) = (await post.site.api("/alarms"))["alarms"]
    assert alarm["kind"] == "need_help"
    await post.reply(waking, "7", sender=DAG)
    assert (await post.site.api("/alarms"))["alarms"] == []
    listed = {(one["channel"], *one["names"], one["text"]) for one in (await post.site.api("/texts"))["texts"]}
    assert listed == {("email", "Anna Ek", "Help"), ("email", "Dag Ek", "7")}


async def test_a_fresh_withdrawal_is_shown_and_asked_about(post):
    await post.site.activate("alert")
    await post.reply(await post.next(), "1")
    await post.fresh("Tonight", "Sorry, I cannot come after all")
    assert await post.counted() == 0
    assert "cannot come" in (await post.site.alarm_texts("unclear_reply"))[0]
    await post.reply(await post.next("NOT counted"), "1")
    assert await post.counted() == 1


async def test_a_strangers_mail_wakes_only_if_it_names_the_incident(post):
    await post.site.activate("alert")
    await post.poll()
    await post.fresh("Help", sender="news@example.net", more="List-Id: <news.example.net>\r\n")
    await post.fresh("Help", "https://example.net/offer", sender="spam@example.net")
    await post.fresh("No", sender="spam@example.net")
    assert (await post.site.alarms(), (await post.site.api("/texts"))["texts"]) == ([], [])
    await post.fresh("Help", sender="who@example.net")
    assert (len(await post.site.alarms("need_help")), post.wakings()) == (1, [])
    await post.fresh(post.site.incident["ref"], "Help", sender="who@example.net")
    assert post.wakings() == ["help"]


async def test_mail_from_before_the_mailbox_was_set_calls_nobody(post):
    post.put(f"From: {ANNA}\r\nSubject: Help\r\n\r\n".encode(), ago=86400)
    await post.site.run(forget_the_bookmark)
    await post.poll()
    assert post.wakings() == []


async def forget_the_bookmark(work):
    work.state.shared.bookmarks.clear()


async def test_a_communications_test_is_confirmed_by_mail(post):
    test = await post.site.api("/tests", {"plan": "port", "channels": ["email"]})
    await post.reply(await post.next(), "1")
    people = (await post.site.api(f"/tests/{test['id']}"))["people"]
    assert [one["name"] for one in people if one["confirmed"]] == ["Anna Ek"]


@pytest.mark.parametrize("answer", ["{ref} 1", "1"])
async def test_which_call_out_is_answered_by_mail(post, answer):
    await post.site.activate("alert")
    old = await post.next()
    await post.site.api("stand-down", {})
    await post.next("STAND DOWN")
    await post.site.activate("alert")
    first = post.site.incident
    await post.next()
    await post.site.activate("alert")
    await post.next()
    await post.reply(old, "1")
    which = await post.next(first["ref"], post.site.incident["ref"])
    await post.reply(which, answer.format(**first))
    (anna,) = post.site.phones("Anna")
    assert (await anna.state(first), await anna.state()) == ("coming" if answer != "1" else "waiting", "waiting")


async def test_an_unreadable_mailbox_wakes_someone_once_mails_have_gone(post):
    await post.poll()
    post.client.rename("Replies", "Old")
    for _ in range(3):
        await post.poll()
    await post.site.clock.advance(120)
    assert post.wakings() == []
    await post.site.activate("alert")
    await post.next()
    await post.site.clock.advance(61)
    assert "cannot be read" in (await post.server.mail_to(DAG)).text


async def test_two_readers_apply_a_mail_once_and_the_last_to_fail_raises_the_alarm(post):
    await post.site.activate("alert")
    first = post.site.hub.connections["imap"]
    second = copy(first)
    async with AsyncExitStack() as stack:
        await second.open(stack)
        post.put(post.write(await post.next(), "1"))
        await asyncio.gather(first.poll(), second.poll())
        assert await post.site.log("reply") == ["1"]
        second._mailbox._settings = second.section.model_copy(update={"folder": "Gone"})
        await second.poll()
        await post.site.clock.advance(40)
        for reader in (first, second, second):
            await reader.poll()
        await post.site.settle()
        assert await post.site.alarms("provider_down") == []
        second.section = second.section.model_copy(update={"poll_seconds": 5})
        await post.site.clock.advance(60)
        await second.poll()
        await post.site.settle()
        assert len(await post.site.alarms("provider_down")) == 1


async def trouble(**settings):
    return str(next(one.trouble for one in await probe_providers(Settings(**settings)) if one.name == "imap") or "")


async def test_doctor_tries_the_mailbox(dovecot):
    for tls in ({"tls": "starttls"}, {"tls": "implicit", "port": dovecot.tls_port}):
        assert await trouble(imap=dovecot.settings("a", ca_file=dovecot.ca_file, **tls)) == ""
        assert "imap.ca_file" in await trouble(imap=dovecot.settings("a", **tls))
    assert "password" in await trouble(imap=dovecot.settings("a", password="þorn"))
    assert "imap.folder" in await trouble(imap=dovecot.settings("a", folder='No "such"'))
    assert "imap.password" in await trouble(imap=dovecot.settings("a", password=None))
    async with await asyncio.start_server(lambda _, writer: held.append(writer), HOST) as silent:
        held, port = [], silent.sockets[0].getsockname()[1]
        assert "does not answer" in await trouble(imap=dovecot.settings("a", port=port, timeout_seconds=0.2))
        held[0].close()


async def test_the_mailbox_takes_the_mail_servers_token_login(dovecot):
    async with TokenServer("revoked", PASSWORD) as issuer, MailServer() as server:
        smtp = server.settings(username="a", oauth=issuer.settings())
        settings = Settings(smtp=smtp, imap=dovecot.settings("a", password=None))
        (adapter,) = (one for one in settings.sections if one.name == "imap")
        assert await connection_for(adapter, settings).probe([]) == {"email": None}
        assert issuer.given == 2
