"""Whether Twilio's servers can reach an address."""

from ipaddress import ip_address
from urllib.parse import urlsplit

_LOCAL_DOMAINS = (".localhost", ".local", ".lan", ".internal", ".home.arpa")


def is_private(url: str) -> bool:
    host = (urlsplit(url).hostname or "").rstrip(".")
    try:
        return not ip_address(host).is_global
    except ValueError:
        return "." not in host or host.endswith(_LOCAL_DOMAINS)


def can_call_back(base_url: str, public_url: str) -> bool:
    """Twilio may refuse a whole message over a callback address that it cannot use, so such a one is left out."""
    return _is_usable(public_url) or not _is_usable(base_url)


def _is_usable(url: str) -> bool:
    return not is_private(url) and "_" not in (urlsplit(url).hostname or "")
