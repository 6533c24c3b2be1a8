"""The HTTP API, as the commands call it."""

import json
import os
import time
import uuid
from contextlib import suppress
from http.client import HTTPConnection, HTTPException, HTTPSConnection
from typing import Any
from urllib.parse import quote, urlsplit

from config.refusals import Conflict, Invalid, NotFound, Refusal, Unavailable

DEFAULT_URL = "http://127.0.0.1:8112"
TIMEOUT = 30
TRIES = 3


class Client:
    def __init__(self) -> None:
        self._url = (os.environ.get("TOCSIN_URL") or DEFAULT_URL).rstrip("/")
        self._token = os.environ.get("TOCSIN_TOKEN", "").strip()
        if not _is_address(self._url):
            raise Invalid("TOCSIN_URL", f"TOCSIN_URL must be an address such as {DEFAULT_URL}")
        if not self._token or not (self._token.isascii() and self._token.isprintable()):
            raise Invalid("TOCSIN_TOKEN", "Set TOCSIN_TOKEN to a token; `tocsin token create` makes one")

    def get(self, path: str) -> Any:
        return json.loads(self.request("GET", path))

    def post(self, path: str, body: dict[str, Any] | None = None, key: str | None = None) -> Any:
        """What is None in the body is left out."""
        given = {name: value for name, value in (body or {}).items() if value is not None}
        return json.loads(self.request("POST", path, json.dumps(given).encode(), key))

    def only_plan(self) -> str:
        plans: list[str] = [plan["id"] for plan in self.get("/plans")["plans"]]
        if len(plans) != 1:
            raise Invalid("plan", "Say which --plan" if plans else "No plan is loaded; see `tocsin plan load`", plans)
        return plans[0]

    def path_of(self, incident: str | None, under: str = "/incidents") -> str:
        """Without a name, it is the path of the only active incident."""
        if incident is None:
            active = self.get("/incidents?status=active")["incidents"]
            if not active:
                raise NotFound("No incident is active")
            if len(active) > 1:
                raise Conflict(f"Say which incident (see --help): {', '.join(one['ref'] for one in active)}")
            incident = str(active[0]["id"])
        return f"{under}/{segment(incident)}"

    def request(
        self,
        method: str,
        path: str,
        body: bytes | None = None,
        key: str | None = None,
        content_type: str = "application/json",
    ) -> bytes:
        """Tries again under the same key, so that a lost answer never activates twice."""
        if key is not None and not (key.strip() and key.isascii() and key.isprintable()):
            raise Invalid("key", "--key must be ASCII letters, digits or punctuation, and not empty; nothing was sent")
        key = key or str(uuid.uuid4())
        headers = {"Authorization": f"Bearer {self._token}", "Content-Type": content_type, "Idempotency-Key": key}
        doubt = ""
        for attempt in range(TRIES):
            time.sleep(attempt / 2)
            try:
                status, answer = self._exchange(method, path, body, headers)
            except (OSError, HTTPException) as error:
                failure = (
                    f"Cannot reach Tocsin at {self._url} (TOCSIN_URL): {getattr(error, 'strerror', None) or error}"
                )
                if method != "GET" and not isinstance(error, ConnectionRefusedError):
                    doubt = ". The request may have been carried out: look with `tocsin status` before repeating it"
                continue
            if status < 300:
                return answer
            failure = _detail(answer) or f"{self._url} answered HTTP {status}; is TOCSIN_URL right?"
            if status < 500:
                raise Refusal(failure)
        raise Unavailable(failure + doubt)

    def _exchange(self, method: str, path: str, body: bytes | None, headers: dict[str, str]) -> tuple[int, bytes]:
        address = urlsplit(self._url)
        connection = (HTTPSConnection if address.scheme == "https" else HTTPConnection)(address.netloc, timeout=TIMEOUT)
        try:
            connection.request(method, f"{address.path}/api/v1{path}", body, headers)
            response = connection.getresponse()
            return response.status, response.read()
        finally:
            connection.close()


def segment(name: str) -> str:
    return quote(name, safe="", errors="replace")


def _is_address(url: str) -> bool:
    with suppress(ValueError):
        address = urlsplit(url)
        plain = address.path.isascii() and url.isprintable() and not any(sign in url for sign in " ?#@")
        return bool(plain and address.scheme in ("http", "https") and address.hostname and address.port != 0)
    return False


def _detail(answer: bytes) -> str | None:
    with suppress(ValueError, KeyError, TypeError):
        return str(json.loads(answer)["detail"])
    return None
