"""Simulated phones, mailboxes and radio gear, and the simulated people who use them. Nothing leaves the process."""

from adapters.adapter import Adapter
from adapters.sandbox.settings import SandboxSettings
from channels.replies.keywords import CUSTOMARY_KEYWORDS
from config.channels import CHANNELS

ADAPTER = Adapter(
    name="sandbox",
    channels=tuple(CHANNELS),
    section=SandboxSettings,
    connection="adapters.sandbox.connection:SandboxConnection",
    keywords=CUSTOMARY_KEYWORDS,
    reaches_people=False,
    simulated=True,
)
