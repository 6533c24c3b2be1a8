"""The headers and the text of a received mail, however it is encoded."""

import re
from contextlib import suppress
from email.errors import HeaderParseError
from email.header import decode_header
from email.message import Message

from adapters.smtp.imap.html_text import text_of_html


def header(mail: Message, name: str) -> str:
    value = mail.get(name, "")
    try:
        pieces = decode_header(value)
    except HeaderParseError:
        return str(value)
    words = (piece if isinstance(piece, str) else _decoded(piece, charset) for piece, charset in pieces)
    return " ".join("".join(words).split())


def body(mail: Message) -> str:
    """The plain text or, if there is none, the HTML as text. Attachments and attached mails are left out."""
    if mail.get_content_disposition() == "attachment":
        return ""
    if mail.get_content_maintype() == "multipart" and mail.is_multipart():
        parts = [part for part in mail.get_payload() if isinstance(part, Message)]
        if mail.get_content_subtype() == "alternative":
            parts.sort(key=lambda part: part.get_content_type() != "text/plain")
            return next((text for part in parts if (text := body(part)).strip()), "")
        return "\n".join(filter(None, map(body, parts)))  # Apple Mail parts a text at each picture
    content = mail.get_payload(decode=True)
    if mail.get_content_type() not in ("text/plain", "text/html") or not isinstance(content, bytes):
        return ""
    text = _decoded(content, mail.get_content_charset())
    if mail.get_content_subtype() == "html":
        return text_of_html(text)
    return _unfolded(text, mail) if str(mail.get_param("format")).lower() == "flowed" else text


def _unfolded(text: str, mail: Message) -> str:
    """With `delsp`, a line may be broken inside a word (RFC 3676)."""
    joint = "" if str(mail.get_param("delsp")).lower() == "yes" else " "
    return re.sub(r"(?m)^(?!>|-- \r?$)(.*) \r?\n(?=[^>\r\n])", rf"\1{joint}", text)


def _decoded(content: bytes, charset: str | None) -> str:
    # Text that is valid UTF-8 is so whatever its label says, unless the charset is one that looks like ASCII.
    is_told_by_label = (charset or "").startswith(("utf-16", "utf-7", "iso-2022"))
    for encoding in (charset, "utf-8") if is_told_by_label else ("utf-8-sig", charset):
        with suppress(LookupError, ValueError):
            return content.decode(encoding or "ascii")
    return content.decode("utf-8" if charset == "utf-8" and b"\xc3" in content else "cp1252", errors="replace")
