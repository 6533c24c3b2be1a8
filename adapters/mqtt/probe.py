"""The broker's probe for `tocsin doctor`, which must not disturb a running daemon."""

import secrets

import aiomqtt

from adapters.mqtt.settings import MqttSettings


async def probe_broker(settings: MqttSettings) -> str | None:
    """Returns why a login fails, or None if it works.

    The daemon's client id would take over its session, and a will or a greeting would change its retained status.
    """
    try:
        async with aiomqtt.Client(
            settings.host,
            settings.broker_port,
            username=settings.username or None,
            password=settings.password.get_secret_value() if settings.password else None,
            identifier=f"tocsin-doctor-{secrets.token_hex(4)}",
            protocol=aiomqtt.ProtocolVersion.V311,  # which the daemon also falls back to
            clean_session=True,
            timeout=settings.timeout_seconds,
            tls_context=settings.tls_context(),
        ):
            return None
    except aiomqtt.MqttError as error:
        return f"No connection to the MQTT broker: {error}"
