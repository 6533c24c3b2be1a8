"""An MQTT broker: what Tocsin publishes there, and what gateways send back."""

from adapters.adapter import Adapter
from adapters.mqtt.settings import MqttSettings

ADAPTER = Adapter(
    name="mqtt",
    channels=("mqtt",),
    section=MqttSettings,
    connection="adapters.mqtt.connection:MqttConnection",
    reaches_people=False,
)
