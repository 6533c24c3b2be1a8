"""SMS through a Kannel gateway."""

from adapters.adapter import Adapter
from adapters.kannel.settings import KannelSettings
from channels.replies.keywords import CUSTOMARY_KEYWORDS

ADAPTER = Adapter(
    name="kannel",
    channels=("sms",),
    section=KannelSettings,
    connection="adapters.kannel.connection:KannelConnection",
    keywords=CUSTOMARY_KEYWORDS,  # Kannel enforces none, so it is Tocsin that stops sending
)
