"""The site's Apprise URL, and the one slot in it that a roster's address fills. No error quotes it."""

import re
from urllib.parse import quote, unquote, urlencode

from adapters.push.services import PUSHOVER, SERVICES, Service

SLOT = "{address}"
_URL = re.compile(
    r"(?P<scheme>[a-z0-9]+)://(?:(?P<login>[^/?]*)@)?(?P<host>[^/?@]+)(?P<path>/[^?]*)?(?:\?(?P<query>.*))?",
    re.IGNORECASE,
)
# With these, Apprise would report a failure as a success, repeat or cut a push, read it as markup or wait too long.
_NOT_THE_SITES = ("optional", "retry", "overflow", "format", "emojis", "redirect", "cto", "rto")


class SiteUrl:
    def __init__(self, url: str) -> None:
        parts = _URL.fullmatch(url)
        if not parts or re.search(r"\s", url) or parts["scheme"].lower() in ("http", "https"):
            raise ValueError(f"must be an Apprise URL with no spaces, such as ntfys://ntfy.example.org/{SLOT}")
        self._url = url
        self.scheme, self.host = parts["scheme"].lower(), parts["host"]
        self.service = SERVICES.get(self.scheme, Service())
        pairs = (pair.partition("=") for pair in re.split("[&;]", parts["query"] or ""))
        self.parameters = {unquote(name).lower(): value for name, _, value in pairs if name}
        self._check_slot(parts["login"] or "", parts["path"] or "")
        for name in (*_NOT_THE_SITES, *self.service.urgent, *self.service.always, self.service.link):
            if name in self.parameters:
                raise ValueError(f"cannot have the parameter {name}, which Tocsin decides")

    def _check_slot(self, login: str, path: str) -> None:
        if self._url.count(SLOT) != 1:
            raise ValueError(f"must hold {SLOT} once, where each person's topic or key goes")
        is_user_key = self.service is PUSHOVER and login == SLOT
        if not (is_user_key or SLOT in path or SLOT in self.parameters.get("to", "")):
            raise ValueError(
                f"must have {SLOT} in its path or its to= parameter, so that a roster cannot choose the host:"
                f" ntfys://ntfy.example.org/{SLOT}. For Pushover write pover://{SLOT}@TOKEN"
            )

    def filled(self, address: str, timeout: float, is_urgent: bool = False, link: str = "") -> str:
        service = self.service
        added = {name: value for name, value in service.defaults.items() if name not in self.parameters}
        added |= {**service.always, **(service.urgent if is_urgent else {})}
        added |= {service.link: link} if service.link and link else {}
        added |= {"cto": f"{timeout / 2:g}", "rto": f"{timeout:g}"}
        url = self._url.replace(SLOT, quote(address, safe=""))
        return f"{url}{'&' if '?' in url else '?'}{urlencode(added, quote_via=quote)}"
