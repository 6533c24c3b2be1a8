"""The bell's way to the broker, read from its options."""

import ssl
from pathlib import Path
from urllib.parse import urlsplit

from pydantic import ValidationError

from adapters.mqtt.settings import MqttSettings
from config.refusals import Invalid

_SCHEMES = {"mqtt": False, "mqtts": True}


class Broker(MqttSettings):
    cert_file: Path | None = None
    key_file: Path | None = None

    def tls_context(self) -> ssl.SSLContext | None:
        context = super().tls_context()
        if context and self.cert_file:
            context.load_cert_chain(self.cert_file, self.key_file, password="")  # never ask at a terminal
        return context


def broker_at(address: str, **options: object) -> Broker:
    try:
        parts = urlsplit(address if "://" in address else f"mqtt://{address}")
        place = {"host": parts.hostname or "", "port": parts.port, "tls": _SCHEMES[parts.scheme]}
    except (ValueError, KeyError):
        raise Invalid("broker", "The broker must be HOST, HOST:PORT, mqtt://HOST:PORT or mqtts://HOST:PORT") from None
    if "@" in address or parts.path.strip("/") or parts.query:
        raise Invalid("broker", "The broker's address takes no login or path. Use --user, --password-file and --prefix")
    if not place["tls"] and any(options.get(name) for name in ("ca_file", "cert_file", "key_file")):
        raise Invalid("broker", "Certificates need TLS: start the broker's address with mqtts://")
    try:
        broker = Broker.model_validate(place | options)
    except ValidationError as error:
        first = error.errors()[0]
        what = first["loc"][0] if first["loc"] else "login"
        raise Invalid("broker", f"The broker's {what} {first['msg'].removeprefix('Value error, ')}") from None
    _check_certificates(broker)
    return broker


def _check_certificates(broker: Broker) -> None:
    if broker.key_file and not broker.cert_file:
        raise Invalid("key_file", "--key-file needs --cert-file")
    try:
        broker.tls_context()
    except OSError as error:
        files = ", ".join(str(file) for file in (broker.ca_file, broker.cert_file, broker.key_file) if file)
        raise Invalid("tls", f"Cannot use {files}: {error.strerror}. They must be PEM, with no passphrase") from None
