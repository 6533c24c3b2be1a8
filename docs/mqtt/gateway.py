"""A radio gateway that prints. Replace `set_patch` with your radio system, and standard input with its statuses.

    pip install paho-mqtt
    MQTT_USER=gateway MQTT_PASSWORD=... python gateway.py HOST PORT [PREFIX]

Type a status as REF CALL-SIGN ANSWER, such as: K47 AV-01 coming
A unit's is typed the same way: K47 TF-SIF on_scene

It announces itself as GATEWAY_NAME, by default "radio". With a drill's prefix it does not, since it then serves no
live incident.
"""

import json
import os
import sys
import uuid
from datetime import UTC, datetime

from paho.mqtt.client import CallbackAPIVersion, Client

host, port, prefix = (*sys.argv[1:], "tocsin")[:3]
is_watched = not prefix.endswith("/drill")
own_topic = f"{prefix}/gateways/{os.environ.get('GATEWAY_NAME', 'radio')}"


def set_patch(channels, wanted):
    """Must be safe to repeat. Returns the patch's state: up, down or failed."""
    print("join" if wanted else "part", " + ".join(channel["name"] for channel in channels), flush=True)
    return "up" if wanted else "down"


def report(kind, **fields):
    stamp = {"id": str(uuid.uuid4()), "at": datetime.now(UTC).isoformat()}
    client.publish(f"{prefix}/in/{kind}", json.dumps(stamp | fields), qos=1)


def presence(online):
    return json.dumps({"online": online, "kinds": ["patch"], "drills": False})


def on_status(client, _userdata, message):
    """Tocsin has connected, perhaps to a broker that has lost what we said."""
    if message.payload and json.loads(message.payload)["online"]:
        client.publish(own_topic, presence(True), qos=1, retain=True)


def on_connect(client, _userdata, _flags, reason, _properties):
    print("connection:", reason, flush=True)
    client.subscribe(f"{prefix}/radio/+", qos=1)
    if is_watched:
        client.subscribe(f"{prefix}/status", qos=1)
        client.publish(own_topic, presence(True), qos=1, retain=True)


def on_message(_client, _userdata, message):
    """Compares what is with what Tocsin believes, so that a report lost on the way is made again."""
    if not message.payload:  # the topic is being cleared
        return
    radio = json.loads(message.payload)
    for patch in radio["patches"]:
        state = set_patch([radio["channels"][key] for key in patch["join"]], patch["wanted"])
        if state != patch["state"]:
            report("patch", incident=radio["incident"], patch=patch["id"], state=state)


client = Client(CallbackAPIVersion.VERSION2)
client.username_pw_set(os.environ.get("MQTT_USER"), os.environ.get("MQTT_PASSWORD"))
client.on_connect, client.on_message = on_connect, on_message
if is_watched:  # it exits without disconnecting, so the broker sends the will then too
    client.will_set(own_topic, presence(False), qos=1, retain=True)
    client.message_callback_add(f"{prefix}/status", on_status)
client.enable_logger()
client.suppress_exceptions = True  # one bad message is logged, and must not stop the gateway
client.reconnect_delay_set(max_delay=15)
client.connect_async(host, int(port), keepalive=15)
client.loop_start()

for line in sys.stdin:
    match line.split():
        case [ref, *call_sign, answer] if call_sign:
            report("answer", incident=ref, call_sign=" ".join(call_sign), answer=answer)
        case _:
            print("Type REF CALL-SIGN ANSWER", flush=True)
