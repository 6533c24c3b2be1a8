"""What a mail server's refusals mean. Its own words are not passed on, because they quote addresses."""

import re
import ssl

import aiosmtplib

from adapters.smtp.faults import fault_of, status_in
from adapters.smtp.oauth import NoToken
from config.sentences import Sentence, sentence
from policies.exchange.outcomes import Deferred, Refused, Unknown

BUSY_FOR = 10  # seconds

_NO_RELAY = re.compile(r"\brelay(ing)? (access |not |denied)|(to|not) relay\b", re.I)


def failure(error: Exception, *, content_sent: bool) -> Deferred | Refused | Unknown:
    if isinstance(error, NoToken):
        return (Refused if error.is_lasting else Deferred)(error.reason, provider_fault=True)
    if isinstance(error, aiosmtplib.SMTPResponseException) and error.code >= 400:
        return _refusal(error)
    if content_sent:
        return Unknown(sentence("The mail server went silent or hung up while taking the mail"))
    causes = (error, error.__cause__)
    if any(isinstance(cause, ssl.SSLCertVerificationError) for cause in causes):
        return Refused(sentence("The mail server's certificate is not trusted; see smtp.ca_file"), provider_fault=True)
    if any(isinstance(cause, ssl.SSLError) for cause in causes):
        reason = sentence("TLS with the mail server failed; check smtp.tls and smtp.port")
        return Deferred(reason, provider_fault=True)
    if isinstance(error, TimeoutError):
        return Deferred(sentence("The mail server does not answer"), provider_fault=True)
    if isinstance(error, OSError | aiosmtplib.SMTPResponseException):
        return Deferred(sentence("Cannot connect to the mail server"), provider_fault=True)
    if "STARTTLS" in str(error):
        reason = sentence("The mail server does not offer STARTTLS; check smtp.tls and smtp.port")
    else:
        reason = sentence("The mail server does not offer a login that we can use; check smtp.tls and smtp.port")
    return Refused(reason, provider_fault=True)


def _refusal(error: aiosmtplib.SMTPResponseException) -> Deferred | Refused:
    """The code and its words say more than the stage: Postfix refuses a sender at RCPT, and Exchange after DATA."""
    status, is_temporary = status_in(error.message), error.code < 500
    code, fault = f"SMTP {error.code} {status}".strip(), fault_of(status, error.message, is_temporary)
    if fault == "busy":
        return Deferred(sentence("The mail server wants fewer mails or connections ({code})", code=code), BUSY_FOR)
    names_no_recipient = not isinstance(error, aiosmtplib.SMTPRecipientRefused | aiosmtplib.SMTPDataError)
    if error.code in (421, 454, 530) or _NO_RELAY.search(error.message) or (names_no_recipient and not is_temporary):
        fault = "provider"
    is_ours, is_theirs = fault == "provider", fault == "recipient" and not names_no_recipient
    reason = _reason(error, status, code, is_ours)
    return (Deferred if is_temporary else Refused)(reason, provider_fault=is_ours, recipient_fault=is_theirs)


def _reason(error: aiosmtplib.SMTPResponseException, status: str, code: str, is_ours: bool) -> Sentence:
    if status == "5.7.139":
        return sentence("The mail server has this login turned off; see smtp.oauth ({code})", code=code)
    if error.code < 500:
        return sentence("The mail server refused the mail for now ({code})", code=code)
    if isinstance(error, aiosmtplib.SMTPAuthenticationError):
        return sentence("The mail server refused our username, password or token ({code})", code=code)
    if error.code == 530 or _NO_RELAY.search(error.message):
        return sentence("The mail server refused to relay for us; check smtp.username ({code})", code=code)
    if is_ours:
        return sentence("The mail server refused our account, our host or smtp.sender ({code})", code=code)
    if isinstance(error, aiosmtplib.SMTPRecipientRefused):
        return sentence("The mail server refused the address ({code})", code=code)
    return sentence("The mail server refused the mail's content ({code})", code=code)
