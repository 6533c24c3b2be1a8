"""What a mail server's refusals mean. Its own words are not passed on, because they quote addresses."""

import re
import ssl

import aiosmtplib

from policies.exchange.outcomes import Deferred, Refused, Unknown

_REFUSED: dict[type[Exception], tuple[str, bool]] = {  # what was refused, and whether our settings are at fault
    aiosmtplib.SMTPAuthenticationError: ("our username or password", True),
    aiosmtplib.SMTPSenderRefused: ("smtp.sender, or wants a login", True),
    aiosmtplib.SMTPRecipientRefused: ("the address", False),
    aiosmtplib.SMTPDataError: ("the mail's content", False),
}


def failure(error: Exception, *, content_sent: bool) -> Deferred | Refused | Unknown:
    if isinstance(error, aiosmtplib.SMTPResponseException) and error.code >= 400:
        return _refusal(error)
    if content_sent:
        return Unknown("The mail server went silent or hung up while taking the mail")
    causes = (error, error.__cause__)
    if any(isinstance(cause, ssl.SSLCertVerificationError) for cause in causes):
        return Refused("The mail server's certificate is not trusted; see smtp.ca_file", provider_fault=True)
    if any(isinstance(cause, ssl.SSLError) for cause in causes):
        return Deferred("TLS with the mail server failed; check smtp.tls and smtp.port", provider_fault=True)
    if isinstance(error, TimeoutError):
        return Deferred("The mail server does not answer", provider_fault=True)
    if isinstance(error, OSError | aiosmtplib.SMTPResponseException):
        return Deferred("Cannot connect to the mail server", provider_fault=True)
    lacking = "STARTTLS" if "STARTTLS" in str(error) else "a login that we can use"
    return Refused(f"The mail server does not offer {lacking}; check smtp.tls and smtp.port", provider_fault=True)


def _refusal(error: aiosmtplib.SMTPResponseException) -> Deferred | Refused:
    what, our_fault = _REFUSED.get(type(error), ("the connection", True))
    if error.code == 530 or re.search(r"\brelay(ing)? (access |not |denied)|(to|not) relay\b", error.message, re.I):
        what, our_fault = "to relay for us; check smtp.username", True
    enhanced = re.match(r"[45]\.\d{1,3}\.\d{1,3}\b", error.message)
    reason = f"The mail server refused {what} (SMTP {error.code}{f' {enhanced[0]}' if enhanced else ''})"
    if error.code < 500:
        return Deferred(f"{reason}, for now", provider_fault=our_fault and error.code in (421, 454))
    return Refused(reason, provider_fault=our_fault)
