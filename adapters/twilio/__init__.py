"""SMS and voice through Twilio."""

from adapters.adapter import Adapter
from adapters.twilio.settings import TwilioSettings
from channels.replies.keywords import CUSTOMARY_KEYWORDS

ADAPTER = Adapter(
    name="twilio",
    channels=("sms", "voice"),
    section=TwilioSettings,
    connection="adapters.twilio.connection:TwilioConnection",
    keywords=CUSTOMARY_KEYWORDS,  # Twilio enforces exactly these
)
