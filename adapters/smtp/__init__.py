"""Email through an SMTP server."""

from adapters.adapter import Adapter
from adapters.smtp.settings import SmtpSettings

ADAPTER = Adapter(
    name="smtp",
    channels=("email",),
    section=SmtpSettings,
    connection="adapters.smtp.connection:SmtpConnection",
)
