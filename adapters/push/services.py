"""What differs between push services, as parameters of their Apprise URLs."""

from collections.abc import Mapping
from typing import NamedTuple


class Service(NamedTuple):
    urgent: Mapping[str, str] = {}  # its highest priority
    always: Mapping[str, str] = {}
    defaults: Mapping[str, str] = {}  # the site's URL may give others
    link: str = ""  # the parameter for an address that a tap opens
    address_is_login: bool = False  # the roster holds each person's own token


# Apprise sends to ntfy.sh whenever it doubts the host, unless the mode is given. Its icon is fetched from GitHub.
NTFY = Service({"priority": "max"}, always={"mode": "private"}, defaults={"image": "no"}, link="click")
# An emergency repeats until it is tapped or expires. Apprise cannot cancel it at a stand-down, so it expires soon.
PUSHOVER = Service({"priority": "emergency"}, defaults={"interval": "30", "expire": "120"}, link="url")
GOTIFY = Service({"priority": "emergency"}, address_is_login=True)

_BY_SCHEMES = {
    "ntfy ntfys": NTFY,
    "pover": PUSHOVER,
    "gotify gotifys": GOTIFY,
    "bark barks": Service({"level": "critical"}, link="click"),
    "opush pushward": Service({"level": "critical"}),
    "join psafer psafers wirepusher": Service({"priority": "emergency"}),
    "anypush gorush gorushs ilert": Service({"priority": "high"}),
    "dapnet jira opsgenie": Service({"priority": "1"}),
    "fcm": Service({"priority": "max"}),
    "lauther prowl": Service({"priority": "2"}),
    "pagertree": Service({"urgency": "critical"}),
    "pinglet pinglets": Service({"priority": "urgent"}),
    "simplepush spush": Service({"priority": "5"}),
    "squadcast": Service({"priority": "P1"}),
    "trigv trigvs": Service({"urgency": "time_sensitive"}),
    "youlmk": Service({"priority": "critical"}),
}
SERVICES = {scheme: service for schemes, service in _BY_SCHEMES.items() for scheme in schemes.split()}
