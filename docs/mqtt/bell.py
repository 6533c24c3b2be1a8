"""A meeting bell that prints. Replace `sound` with your relay or loudspeaker.

pip install paho-mqtt
MQTT_USER=bell MQTT_PASSWORD=... python bell.py HOST PORT [PREFIX]
"""

import json
import os
import sys
from collections import deque
from datetime import UTC, datetime

from paho.mqtt.client import CallbackAPIVersion, Client

host, port, prefix = (*sys.argv[1:], "tocsin")[:3]
heard = deque(maxlen=1000)


def sound(bell):
    print(f"{bell['kind']}: {bell['text']}", flush=True)


def on_connect(client, _userdata, _flags, reason, _properties):
    if reason.is_failure:
        sys.exit(f"The broker refuses the connection: {reason}")
    client.subscribe(f"{prefix}/bell/#", qos=1)


def on_message(_client, _userdata, message):
    bell = json.loads(message.payload)
    expired = datetime.fromisoformat(bell["expires_at"]) <= datetime.now(UTC)
    if not (message.retain or expired or bell["id"] in heard):
        heard.append(bell["id"])
        sound(bell)


client = Client(CallbackAPIVersion.VERSION2)
client.username_pw_set(os.environ.get("MQTT_USER"), os.environ.get("MQTT_PASSWORD"))
client.on_connect, client.on_message = on_connect, on_message
client.on_subscribe = lambda *_: print("listening", flush=True)
client.enable_logger()
client.suppress_exceptions = True  # one bad message is logged, and must not silence the bell
client.connect_async(host, int(port))
client.loop_forever(retry_first_connection=True)
