"""An MQTT broker: what Tocsin publishes there, and what gateways send back."""

from adapters.mqtt.line import Mqtt

__all__ = ["Mqtt"]
