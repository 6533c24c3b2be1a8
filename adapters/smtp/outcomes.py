"""What a mail server's refusals mean. Its own words are not passed on, because they quote addresses."""

import re
import ssl

import aiosmtplib

from config.sentences import Words, sentence
from policies.exchange.outcomes import Deferred, Refused, Unknown

_REFUSED: dict[type[Exception], tuple[Words, bool]] = {  # what was refused, and whether our settings are at fault
    aiosmtplib.SMTPAuthenticationError: (sentence("The mail server refused our username or password"), True),
    aiosmtplib.SMTPSenderRefused: (sentence("The mail server refused smtp.sender, or wants a login"), True),
    aiosmtplib.SMTPRecipientRefused: (sentence("The mail server refused the address"), False),
    aiosmtplib.SMTPDataError: (sentence("The mail server refused the mail's content"), False),
}


def failure(error: Exception, *, content_sent: bool) -> Deferred | Refused | Unknown:
    if isinstance(error, aiosmtplib.SMTPResponseException) and error.code >= 400:
        return _refusal(error)
    if content_sent:
        return Unknown(sentence("The mail server went silent or hung up while taking the mail"))
    causes = (error, error.__cause__)
    if any(isinstance(cause, ssl.SSLCertVerificationError) for cause in causes):
        return Refused(sentence("The mail server's certificate is not trusted; see smtp.ca_file"), provider_fault=True)
    if any(isinstance(cause, ssl.SSLError) for cause in causes):
        return Deferred(sentence("TLS with the mail server failed; check smtp.tls and smtp.port"), provider_fault=True)
    if isinstance(error, TimeoutError):
        return Deferred(sentence("The mail server does not answer"), provider_fault=True)
    if isinstance(error, OSError | aiosmtplib.SMTPResponseException):
        return Deferred(sentence("Cannot connect to the mail server"), provider_fault=True)
    if "STARTTLS" in str(error):
        return Refused(
            sentence("The mail server does not offer STARTTLS; check smtp.tls and smtp.port"), provider_fault=True
        )
    return Refused(
        sentence("The mail server does not offer a login that we can use; check smtp.tls and smtp.port"),
        provider_fault=True,
    )


def _refusal(error: aiosmtplib.SMTPResponseException) -> Deferred | Refused:
    what, our_fault = _REFUSED.get(type(error), (sentence("The mail server refused the connection"), True))
    if error.code == 530 or re.search(r"\brelay(ing)? (access |not |denied)|(to|not) relay\b", error.message, re.I):
        what, our_fault = sentence("The mail server refused to relay for us; check smtp.username"), True
    enhanced = re.match(r"[45]\.\d{1,3}\.\d{1,3}\b", error.message)
    detail = f"SMTP {error.code} {enhanced[0]}" if enhanced else f"SMTP {error.code}"
    reason = sentence("{reason} ({detail})", reason=what, detail=detail)
    their_fault = isinstance(error, aiosmtplib.SMTPRecipientRefused) and not our_fault
    if error.code < 500:
        return Deferred(
            sentence("{reason}, for now", reason=reason),
            provider_fault=our_fault and error.code in (421, 454),
            recipient_fault=their_fault,
        )
    return Refused(reason, provider_fault=our_fault, recipient_fault=their_fault)
