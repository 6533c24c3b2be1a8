"""Reports that a mail was not delivered: RFC 3464's, and the plain ones of Exim, qmail and old Exchange servers."""

import re
from email.message import Message
from email.utils import parseaddr

from adapters.smtp.faults import fault_of, status_in
from adapters.smtp.imap.parts import body, header
from channels.provider import Bounce
from channels.replies.mail_tokens import tokens_in
from config.sentences import sentence

_MAIL_SYSTEM = re.compile(r"(mailer-daemon|postmaster|microsoftexchange[0-9a-f]+)(@|$)", re.I)
_DELAY = re.compile(r"\bdelay|\bwarning\b|not yet been delivered|will (be retried|keep trying|retry|continue)", re.I)
_FAILURE = re.compile(r"\b5\d\d[ -]|undeliver|permanent|could(n't| not) be delivered|failure|given up", re.I)
_COPY_FOLLOWS = re.compile(r"(?im)^(-+ *(this is a copy|below this line|original message)|original message headers)")


def is_report(mail: Message) -> bool:
    """Whether a mail system wrote it about another mail. That includes delays and receipts."""
    # A person may be the postmaster, but does not write with an empty return path or without quoting by header.
    is_by_machine = header(mail, "Return-Path") == "<>" or "Auto-Submitted" in mail or "In-Reply-To" not in mail
    is_from_system = _MAIL_SYSTEM.match(parseaddr(str(mail.get("From", "")))[1]) is not None and is_by_machine
    return mail.get_content_type() == "multipart/report" or "X-Failed-Recipients" in mail or is_from_system


def bounce_in(mail: Message, mail_id: str) -> Bounce | None:
    if (failure := _failure(mail)) is None or not (tokens := _tokens(mail)):
        return None
    status, words = failure
    fault = fault_of(status, words)
    if fault == "provider":
        reason = sentence("The mail came back, refused for our account or sender ({code})", code=status or "SMTP")
    else:
        reason = sentence("The mail came back undelivered ({code})", code=status or "SMTP")
    return Bounce(mail_id, tokens, reason, provider_fault=fault == "provider", recipient_fault=fault == "recipient")


def _failure(mail: Message) -> tuple[str, str] | None:
    """Returns the status and the refusing server's words."""
    reports = [part for part in mail.walk() if part.get_content_subtype().endswith("delivery-status")]
    for fields in (block for report in reports[:1] for block in _blocks(report)):
        if fields.get("action", "").lower().startswith("failed"):
            status, words = status_in(fields.get("status", "")), fields.get("diagnostic-code", "")
            return (status_in(words) or status if status in ("", "5.0.0") else status), words
    if reports or mail.get_content_type() == "multipart/report":
        return None
    words = _COPY_FOLLOWS.split(body(mail))[0][:4000]
    said = f"{header(mail, 'Subject').partition(':')[0]} {words}"  # our own subject follows the colon
    has_failed = "X-Failed-Recipients" in mail or (_FAILURE.search(said) and not _DELAY.search(said))
    return (status_in(words), words) if has_failed else None


def _blocks(report: Message) -> list[dict[str, str]]:
    """The library parses the usual report into blocks, but leaves the international one (RFC 6533) as one mail."""
    parts = (part for part in report.get_payload() if isinstance(part, Message))
    text = "\n\n".join(
        "".join(f"{name}: {value}\n" for name, value in part.items()) + f"\n{part.get_payload()}" for part in parts
    )
    blocks = re.sub(r"\n[ \t]+", " ", text.replace("\r", "")).split("\n\n")
    return [{name.lower(): value for name, value in re.findall(r"(?m)^([\w-]+): *(.*)", one)} for one in blocks]


def _tokens(mail: Message) -> tuple[str, ...]:
    """The returned mail's own id comes first."""
    returned = [header(part, "Message-ID") for part in mail.walk()]
    texts = (part.get_payload(decode=True) for part in mail.walk() if part.get_content_maintype() == "text")
    quoted = [text.decode("latin-1") for text in texts if isinstance(text, bytes)]
    return tokens_in(*returned, *(header(mail, name) for name in ("In-Reply-To", "References", "Subject")), *quoted)
