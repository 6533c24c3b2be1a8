"""What a failed push means. Apprise says why only in its log, whose words hold secrets and are never passed on."""

import re
from collections.abc import Iterable

from apprise import NotifyLogEntry

from adapters.push.services import Service
from config.sentences import sentence
from policies.exchange.outcomes import Deferred, Refused, Unknown

Failure = Deferred | Refused | Unknown

BAD_ADDRESS = Refused(sentence("The push service does not know this address"), recipient_fault=True)
BAD_LOGIN = Refused(sentence("The push service refused the login or token in push.url"), provider_fault=True)
SILENT = Unknown(sentence("The push service did not answer in time"), provider_fault=True)

_STATUS = re.compile(r"error=([1-5][0-9]{2})[0-9]*\.?$")  # ntfy adds two digits of its own


def failure_in(log: Iterable[NotifyLogEntry], service: Service) -> Failure:
    """Other entries quote the message, so a user's words could pass for an error there."""
    status, answer, error = 0, "", ""
    for entry in log:
        if entry.level == "WARNING" and (found := _STATUS.search(entry.message)):
            status = int(found[1])
        elif entry.message.startswith("Response Details"):
            answer = entry.message
        elif entry.message.startswith("Socket Exception"):
            error = entry.message
    if error:
        return connection_failure(error)
    if status == 401 and service.address_is_login:
        return BAD_ADDRESS
    return http_failure(status, answer) if status else Unknown(sentence("The push failed, and Apprise gave no reason"))


def connection_failure(error: str) -> Failure:
    if "CERTIFICATE_VERIFY_FAILED" in error:
        return Deferred(sentence("The push service's certificate is not trusted"), provider_fault=True)
    if "Max retries exceeded" in error:  # how requests words any failure to connect
        return Deferred(sentence("Cannot connect to the push service"), provider_fault=True)
    if "timed out" in error:
        return SILENT
    return Unknown(sentence("The connection to the push service broke before it answered"), provider_fault=True)


def http_failure(status: int, answer: str) -> Failure:
    if invalid := re.search(r'"(user|token)": ?"invalid"', answer):  # Pushover answers 400 to both
        return BAD_ADDRESS if invalid[1] == "user" else BAD_LOGIN
    if status == 401:
        return BAD_LOGIN
    if status in (408, 429, 503):
        busy = sentence("The push service is busy, or its quota is used up (HTTP {status})", status=status)
        return Deferred(busy, provider_fault=status == 503)
    if 400 <= status < 500:  # either may be at fault, which shows when several people fail in a row
        return Refused(
            sentence("The push service refused it (HTTP {status}); see their address and push.url", status=status)
        )
    reason = sentence("The push service answered HTTP {status}; see push.url", status=status)
    return Refused(reason, provider_fault=True) if status < 400 else Unknown(reason, provider_fault=True)
