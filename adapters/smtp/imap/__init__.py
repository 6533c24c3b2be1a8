"""The mailbox in which replies and bounces arrive. It sends nothing."""

from adapters.adapter import Adapter
from adapters.smtp.imap.settings import ImapSettings

ADAPTER = Adapter(
    name="imap",
    channels=(),
    section=ImapSettings,
    connection="adapters.smtp.imap.connection:ImapConnection",
    mailbox_for=("email",),
)
