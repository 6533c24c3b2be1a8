"""What a received mail is: somebody's own words, a bounce, or a machine's mail that does not concern us."""

import hashlib
from datetime import UTC
from email import message_from_bytes
from email.message import Message
from email.utils import parseaddr, parsedate_to_datetime

from adapters.smtp.imap.bounces import bounce_in, is_report
from adapters.smtp.imap.parts import body, header
from channels.provider import Bounce, MailReply
from channels.replies.mail_tokens import tokens_in
from channels.replies.mail_words import mail_patterns

LONGEST_BODY = 100_000  # characters

_AUTOMATIC_HEADERS = ("X-Autoreply", "X-Autorespond", "X-MS-Exchange-Inbox-Rules-Loop")
_LIST_HEADERS = ("List-Id", "List-Unsubscribe")


def read_mail(content: bytes, arrived_at: float | None) -> MailReply | Bounce | None:
    mail = message_from_bytes(content.removeprefix(b"\xef\xbb\xbf").lstrip())
    text = body(mail)[:LONGEST_BODY]
    # Not the mail's number, which changes when a mailbox is rebuilt, nor the headers that servers add.
    marks = (*(header(mail, name) for name in ("Message-ID", "From", "Date", "Subject")), *text.split())
    mail_id = hashlib.sha256(" ".join(marks).encode(errors="replace")).hexdigest()[:40]
    if is_report(mail):
        return bounce_in(mail, mail_id)
    if _is_automatic(mail):  # as are our own mails, should one come to this mailbox
        return None
    latest_first = reversed(header(mail, "References").split())
    subject = header(mail, "Subject")
    tokens = tokens_in(header(mail, "In-Reply-To"), subject, *latest_first, text)
    # The name is decoded only if it has to be, since it may hold a comma or another address.
    sender = parseaddr(written if isinstance(written := mail.get("From", ""), str) else header(mail, "From"))[1]
    is_from_a_list = any(name in mail for name in _LIST_HEADERS)
    return MailReply(mail_id, tokens, sender, text, _date(mail), arrived_at, subject, is_from_a_list)


def _is_automatic(mail: Message) -> bool:
    return (
        not (header(mail, "Auto-Submitted") or "no").lower().startswith("no")
        or header(mail, "Precedence").lower() in ("auto_reply", "bulk", "junk")
        or header(mail, "Return-Path") == "<>"
        or any(name in mail for name in _AUTOMATIC_HEADERS)
        or mail_patterns().automatic_subject.match(header(mail, "Subject")) is not None
    )


def _date(mail: Message) -> float | None:
    try:
        written = parsedate_to_datetime(header(mail, "Date"))
        return written.replace(tzinfo=written.tzinfo or UTC).timestamp()
    except (ValueError, OverflowError):
        return None
