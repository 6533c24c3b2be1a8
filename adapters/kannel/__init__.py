"""SMS through a Kannel gateway."""

from adapters.adapter import Adapter
from adapters.kannel.settings import KannelSettings

ADAPTER = Adapter(
    name="kannel",
    channels=("sms",),
    section=KannelSettings,
    connection="adapters.kannel.connection:KannelConnection",
)
