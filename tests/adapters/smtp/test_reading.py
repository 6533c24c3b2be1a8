"""Replies and bounces in the shapes that mail programs and servers give them. All are written by hand."""

from datetime import UTC, datetime
from email.message import EmailMessage

import pytest

from adapters.smtp.imap.reading import read_mail
from channels.replies.mail_text import own_words
from channels.replies.reading import read_reply

TOKEN = "0123456789abn7xba9876543210"
SENT = """CALL-OUT
ALERT RED North quay

Man overboard, help is needed

Reply K47 1=coming 2=no 3=only if needed

Ferry accident, Ref K47
The link is yours alone: do not forward it."""
COPY = f"{SENT}\nhttps://tocsin.example.org/a/0123456789ab1-{'x' * 22}\n[{TOKEN}]"
QUOTED = "\n".join(f"> {line}" for line in COPY.splitlines())
HTML = COPY.replace("\n", "<br>")
US = "Tocsin <tocsin@example.org>"
OUTLOOK = f"From: {US}\nSent: Friday, January 15, 2027 8:00 AM\nTo: Anna Ek\nSubject: ALERT (K47) [{TOKEN}]\n\n{COPY}"
DISCLAIMER = "This email is confidential. If you are not the intended\nrecipient, do not read it."
PLAIN = [
    f"@@\n\nOn Fri, 15 Jan 2027 at 08:00, {US} wrote:\n\n{QUOTED}",
    f"@@\n\nOn Fri, Jan 15, 2027 at 8:00 AM Harbour control <\ntocsin@example.org> wrote:\n\n{QUOTED}",
    f"@@\n\nÞann fös., 15. jan. 2027, 08:00 skrifaði {US}:\n{QUOTED}",
    f"@@\nfre. 15. jan. 2027 kl. 08:00 skrev {US}:\n{QUOTED}",
    f"@@\n\nPada Jum, 15 Jan 2027 08.00, {US} menulis:\n{QUOTED}",
    f"@@\n\nSent from my iPhone\n\n> On 15 Jan 2027, at 08:00, {US} wrote:\n>\n{QUOTED}",
    f"On 15/01/2027 08:00, Tocsin wrote:\n{QUOTED}\n\n@@\n\n-- \nAnna Ek\nEmergency Response Manager",
    f"Tocsin wrote:\n> Reply K47\n1=coming 2=no\n> 3=only if needed\n@@\n\n{QUOTED}",
    f"@@\n\nGet Outlook for iOS<https://aka.ms/o0ukef>\n________________________________\n{OUTLOOK}",
    f"@@\n\n-----Original Message-----\n{OUTLOOK}\n\n{DISCLAIMER}",
    f"@@\nFrån: Tocsin\nSkickat: den 15 januari 2027 08:00\nTill: Anna Ek\nÄmne: ALERT\n\n{COPY}",
    f"\n\n{OUTLOOK}\n\n@@",
    f"@@\n\n{COPY}",
    f"Hi,\n\n@@\n\nBest regards,\nAnna Ek\nFire and Rescue\nTel: +354 555 0100\n\n{DISCLAIMER}\n\n{OUTLOOK}",
    f"@@\n{DISCLAIMER}",
]
MARKED_UP = [
    f'<div>@@</div><div class="gmail_quote"><div class="gmail_attr">X:</div><blockquote>{HTML}</blockquote></div>',
    f'<div class="moz-cite-prefix">Tocsin:<br></div><blockquote type="cite"><p>{HTML}</p></blockquote><p>@@</p>',
    "<head><style>p {margin: 0}</style></head><p>@@&nbsp;</p><hr><div id=divRplyFwdMsg><b>From:</b> Tocsin "
    f"&lt;tocsin@example.org&gt;<br><b>Sent:</b> 15 January 2027<br><b>To:</b> Anna</div><div>{HTML}</div>",
]


def mail(text, subtype="plain", charset="utf-8", **headers):
    message = EmailMessage()
    for name, value in ({"From": "Anna <anna@example.org>", "In_Reply_To": f"<{TOKEN}@example.org>"} | headers).items():
        if value:
            message[name.replace("_", "-")] = value
    message.set_content(text, subtype, charset)
    return message.as_bytes()


def words(content):
    def read(line):
        return read_reply(line, sent_at=datetime(2027, 1, 15, 8, tzinfo=UTC))

    return own_words(read_mail(content, None).text, SENT, "Anna Ek", read)


@pytest.mark.parametrize("shape", range(len(PLAIN + MARKED_UP)))
def test_only_the_senders_own_words_are_left(shape):
    subtype = "plain" if shape < len(PLAIN) else "html"
    for answer in ("2", "Já, 20 mín", ""):
        if answer or "Hi," not in (PLAIN + MARKED_UP)[shape]:
            assert words(mail((PLAIN + MARKED_UP)[shape].replace("@@", answer), subtype)) == answer


@pytest.mark.parametrize(
    ("text", "kept"),
    [
        ("1\n\nRegards\nAnna\nPS car is in the garage", "1\nPS car is in the garage"),
        ("1\nAnna\nsorry, I cannot come after all", "1\nsorry, I cannot come after all"),
        ("1\n-- \nhelp", "1\nhelp"),
        (f"1\nbut not before this is done:\n{QUOTED}", "1\nbut not before this is done:"),
        (f"1\nETA: 20 min\n{OUTLOOK}", "1\nETA: 20 min"),
        (f"1\nProblem: no car\n{OUTLOOK}", "1\nProblem: no car"),
        (f"1\n\n{OUTLOOK}\nActually no", "1\nActually no"),
        (f"1=coming\n\n{QUOTED}", "1=coming"),
    ],
)
def test_nothing_that_may_change_the_answer_is_set_aside(text, kept):
    assert words(mail(text)) == kept


def test_other_charsets():
    assert {words(mail("Já þú", charset=charset)) for charset in ("iso-8859-1", "utf-7")} == {"Já þú"}


def test_the_token_survives_a_client_that_drops_headers():
    for place in ({"References": f"<{TOKEN}@example.org> <b@c>"}, {"Subject": f"SV: Útkall [{TOKEN}]"}):
        assert read_mail(mail("1", In_Reply_To=None, **place), None).tokens == (TOKEN,)
    assert read_mail(mail(f"1\n{QUOTED}", In_Reply_To=None), None).tokens == (TOKEN,)
    assert read_mail(mail("1", In_Reply_To=None, Subject="Re: K47"), None).tokens == ()


@pytest.mark.parametrize(
    "mark", [{"Auto_Submitted": "auto-replied"}, {"X_Autoreply": "yes"}, {"Subject": "Sjálfvirkt svar: ALERT"}]
)
def test_an_automatic_reply_is_nothing(mark):
    assert read_mail(mail("Yes, for help call 112", **mark), None) is None


def report(action, status, diagnostic, token=TOKEN, returned="text/rfc822-headers", kind="delivery-status"):
    return (
        "From: MAILER-DAEMON@example.org (Mail Delivery System)\nAuto-Submitted: auto-replied\n"
        "Content-Type: multipart/report; report-type=delivery-status; boundary=B\n\n--B\n\nThis is the mail system.\n"
        f"--B\nContent-Type: message/{kind}\n\nReporting-MTA: dns; example.org\n\n"
        f"Final-Recipient: rfc822; anna@example.org\nAction: {action}\nStatus: {status}\n"
        f"Diagnostic-Code: smtp;\n    {diagnostic}\n\n"
        f"--B\nContent-Type: {returned}\n\nMessage-ID: <{token}@example.org>\n\n--B--\n"
    ).encode()


@pytest.mark.parametrize(
    ("status", "diagnostic", "faults"),
    [
        ("5.1.1", "550 5.1.1 <anna@example.org>: Recipient address rejected: User unknown", (False, True)),
        ("5.1.10", "550 5.1.10 RESOLVER.ADR.RecipientNotFound", (False, True)),
        ("5.7.133", "550 5.7.133 RESOLVER.RST.SenderNotAuthenticatedForGroup", (False, True)),
        ("5.1.8", "550 5.1.8 Access denied, bad outbound sender", (True, False)),
        ("5.0.0", "550 5.7.26 Unauthenticated email is not accepted", (True, False)),
        ("4.4.1", "connect to example.org: Connection timed out", (False, False)),
    ],
)
def test_a_bounce_says_whose_fault_it_is(status, diagnostic, faults):
    for form in ({}, {"returned": "message/rfc822"}, {"kind": "global-delivery-status"}):
        bounce = read_mail(report("failed", status, diagnostic, **form), None)
        assert (bounce.tokens, bounce.provider_fault, bounce.recipient_fault) == ((TOKEN,), *faults)
        assert "anna" not in str(bounce.reason)


def test_a_delay_is_no_bounce_and_a_plain_failure_is_one():
    assert read_mail(report("delayed", "4.4.1", "timed out"), None) is None
    system = {"From": "MAILER-DAEMON@example.org", "In_Reply_To": None}
    assert read_mail(mail(f"Has not yet been delivered.\n{COPY}", Subject="Warning: delayed", **system), None) is None
    assert read_mail(mail(f"550 No such user\n{COPY}", Subject="failure notice", **system), None).recipient_fault
