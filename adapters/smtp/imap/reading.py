"""What a received mail is: a reply to one of ours, a bounce, or nothing that concerns us."""

import hashlib
import re
from datetime import UTC
from email import message_from_bytes
from email.message import Message
from email.utils import parseaddr, parsedate_to_datetime

from adapters.smtp.imap.bounces import bounce_in, is_report
from adapters.smtp.imap.parts import body, header
from channels.provider import Bounce, MailReply
from channels.replies.mail_tokens import tokens_in

LONGEST_BODY = 100_000  # characters

_AUTOMATIC_HEADERS = ("X-Autoreply", "X-Autorespond", "X-MS-Exchange-Inbox-Rules-Loop")
_AUTOMATIC_SUBJECT = re.compile(
    r"(auto(matic|mated)?[ -]?(reply|response)|auto|out of (the )?office( auto ?reply| reply)?|(not )?read"
    r"|autosvar|automatiskt? svar|sjálfvirkt svar|fraværende|frånvaro|balasan otomatis|automatische antwort"
    r"|automatisk svar|abwesend|abwesenheitsnotiz) ?:",
    re.I,
)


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
    if not (tokens := tokens_in(header(mail, "In-Reply-To"), header(mail, "Subject"), *latest_first, text)):
        return None
    # The name is decoded only if it has to be, since it may hold a comma or another address.
    sender = parseaddr(written if isinstance(written := mail.get("From", ""), str) else header(mail, "From"))[1]
    return MailReply(mail_id, tokens, sender, text, _date(mail), arrived_at)


def _is_automatic(mail: Message) -> bool:
    return (
        not (header(mail, "Auto-Submitted") or "no").lower().startswith("no")
        or header(mail, "Precedence").lower() in ("auto_reply", "bulk", "junk")
        or header(mail, "Return-Path") == "<>"
        or any(name in mail for name in _AUTOMATIC_HEADERS)
        or _AUTOMATIC_SUBJECT.match(header(mail, "Subject")) is not None
    )


def _date(mail: Message) -> float | None:
    try:
        written = parsedate_to_datetime(header(mail, "Date"))
        return written.replace(tzinfo=written.tzinfo or UTC).timestamp()
    except (ValueError, OverflowError):
        return None
