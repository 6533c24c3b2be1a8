"""Every provider's folder. Where several carry one channel, this is their default order of preference."""

PROVIDERS = (
    "adapters.kannel",
    "adapters.sip",
    "adapters.twilio",
    "adapters.smtp",
    "adapters.smtp.imap",
    "adapters.push",
    "adapters.tetra",
    "adapters.snpp",
    "adapters.mqtt",
    "adapters.sandbox",
)
