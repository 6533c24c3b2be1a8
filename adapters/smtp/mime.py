"""A mail as it goes on the wire.

`EmailMessage` is not used: it decodes anything in a header that looks like an encoded word, so users' text would not
stay text. Here such text is always encoded, and the bodies are Base64, which no relay refolds or misreads.
"""

import re
from base64 import encodebytes
from email.header import Header
from email.utils import formatdate

import idna

from adapters.attempts import message_of
from channels.provider import Outgoing

BOUNDARY = "=_tocsin"  # cannot occur in Base64
_ATOM = r"[\w!#$%&'*+/=?^`{|}~-]+"
_LOCAL_PART = re.compile(rf"{_ATOM}(\.{_ATOM})*")
_PLAIN_NAME = re.compile(r"[A-Za-z0-9 ]{1,60}")
_PLAIN_SUBJECT = re.compile(r"(?!.*=\?)[ -~]{0,200}")
_NOT_FOR_HEADERS = re.compile("[\\s\x00-\x1f\x7f-\x9f\ud800-\udfff]+")


def wire_address(address: str) -> str:
    """The address with its domain in ASCII. Raises ValueError if it is not exactly one address."""
    local, _, domain = address.strip().rpartition("@")
    if len(address) > 254 or not _LOCAL_PART.fullmatch(local):
        raise ValueError("not a mail address")
    return f"{local}@{idna.encode(domain, uts46=True).decode()}"


def mailbox(name: str, address: str) -> str:
    name = _one_line(name)
    if not name:
        return address
    return f"{name} <{address}>" if _PLAIN_NAME.fullmatch(name) else f"{_encoded(name)}\r\n <{address}>"


def compose(outgoing: Outgoing, sender_name: str, sender: str, recipient: str) -> bytes:
    subject = _one_line(outgoing.subject)
    # The same on every attempt, so that a mailbox can drop a repeat.
    message_id = outgoing.reply_token or re.sub(r"[^A-Za-z0-9_-]", "_", message_of(outgoing.attempt))
    headers = [
        f"From: {mailbox(sender_name, sender)}",
        f"To: {mailbox(outgoing.name, recipient)}",
        f"Subject: {subject if _PLAIN_SUBJECT.fullmatch(subject) else _encoded(subject)}",
        f"Date: {formatdate(outgoing.first_tried_at or None, usegmt=True)}",
        f"Message-ID: <{message_id}@{sender.rpartition('@')[2]}>",
        f"Content-Language: {outgoing.language}",
        "Auto-Submitted: auto-generated",
        "X-Auto-Response-Suppress: OOF, AutoReply",
        "MIME-Version: 1.0",
    ]
    body = _part("plain", outgoing.text)
    if outgoing.html:
        body = (
            f'Content-Type: multipart/alternative; boundary="{BOUNDARY}"\r\n\r\n'
            f"--{BOUNDARY}\r\n{body}--{BOUNDARY}\r\n{_part('html', outgoing.html)}--{BOUNDARY}--\r\n"
        )
    return "\r\n".join([*headers, body]).encode()


def _part(kind: str, text: str) -> str:
    canonical = text.replace("\r\n", "\n").replace("\n", "\r\n")
    content = encodebytes(canonical.encode(errors="replace")).decode().replace("\n", "\r\n")
    return f"Content-Type: text/{kind}; charset=utf-8\r\nContent-Transfer-Encoding: base64\r\n\r\n{content}"


def _one_line(text: str) -> str:
    return _NOT_FOR_HEADERS.sub(" ", text).strip()


def _encoded(text: str) -> str:
    return Header(text, "utf-8", header_name="Subject").encode(linesep="\r\n")
