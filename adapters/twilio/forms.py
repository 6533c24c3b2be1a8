"""Reading what Twilio posts to us."""

from collections.abc import Mapping

from twilio.request_validator import RequestValidator

from adapters.twilio.outcomes import receipt_of
from channels.provider import Incoming
from config.refusals import Invalid
from policies.exchange.outcomes import Receipt


def signature_is_valid(
    auth_token: str, public_url: str, target: str, form: Mapping[str, str], signature: str | None
) -> bool:
    """`target` is the raw path and query. `form` must keep blank values, which are signed too."""
    return bool(signature and RequestValidator(auth_token).validate(public_url.rstrip("/") + target, form, signature))


def incoming_text(form: Mapping[str, str]) -> Incoming:
    for field in ("MessageSid", "From"):
        if not form.get(field):
            raise Invalid(field, f"An incoming SMS needs {field}")
    return Incoming(form["MessageSid"], form["From"], form.get("Body", ""))


def receipt(attempt: str, form: Mapping[str, str]) -> Receipt | None:
    """Reads a status callback for a message or a call. Returns None for a status that we do not know."""
    if sid := form.get("CallSid"):
        return receipt_of(attempt, sid, form.get("CallStatus", ""), form.get("ErrorCode"), is_call=True)
    if sid := form.get("MessageSid") or form.get("SmsSid"):
        status = form.get("MessageStatus") or form.get("SmsStatus", "")
        return receipt_of(attempt, sid, status, form.get("ErrorCode"), is_call=False)
    return None
