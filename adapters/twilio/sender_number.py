"""For `tocsin doctor`: whether `from_number` is the account's, and can do what is asked of it."""

from urllib.parse import urlencode

import msgspec

from adapters.twilio.account import TwilioAccount
from adapters.twilio.rest import ProviderUnreachable
from config.channels import Channel
from config.sentences import Words, sentence


class _Number(msgspec.Struct):
    phone_number: str | None = None
    capabilities: dict[str, bool | None] | None = None

    def lacks(self, capability: str) -> bool:
        return any(name.lower() == capability and has is False for name, has in (self.capabilities or {}).items())


class _Listing(msgspec.Struct):
    incoming_phone_numbers: list[_Number] = []
    outgoing_caller_ids: list[_Number] = []


async def sender_trouble(account: TwilioAccount, channel: Channel) -> Words | None:
    """A name or a short code is in neither list, and a service that only resembles Twilio may have no lists."""
    if not account.settings.sender_is_a_number:
        return None
    try:
        owned = await _listed(account, "IncomingPhoneNumbers")
        if owned is None or (owned and not owned[0].lacks(channel)):
            return None
        if channel == "voice" and await _listed(account, "OutgoingCallerIds"):
            return None
    except ProviderUnreachable as error:
        return sentence("Cannot read the account's numbers: {reason}", reason=error.reason)
    if not owned:
        return sentence("twilio.from_number is not one of the account's numbers")
    if channel == "voice":
        return sentence("twilio.from_number cannot make calls")
    return sentence("twilio.from_number cannot send SMS")


async def _listed(account: TwilioAccount, collection: str) -> list[_Number] | None:
    number = account.settings.from_number
    path = f"{account.path}/{collection}.json?{urlencode({'PhoneNumber': number})}"
    if (listing := await account.open_pool().get(path, _Listing)) is None:
        return None
    # The filter also matches part of a number.
    return [one for one in listing.incoming_phone_numbers + listing.outgoing_caller_ids if one.phone_number == number]
