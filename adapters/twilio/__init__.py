"""SMS and voice through Twilio."""

from adapters.twilio.account import TwilioAccount
from adapters.twilio.rest import ProviderUnreachable
from adapters.twilio.sms import TwilioSms
from adapters.twilio.voice import TwilioVoice

__all__ = ["ProviderUnreachable", "TwilioAccount", "TwilioSms", "TwilioVoice"]
