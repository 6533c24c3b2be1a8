"""Serves the console below the path of `public_url`.

Routes, templates, redirects and cookies name addresses from the root. This takes the path off each request that has
it, and puts it on each address in a response. Scripts use `located`, in `requests.js`.
"""

import re
from collections.abc import Callable
from functools import lru_cache
from urllib.parse import quote, unquote, urlsplit

from starlette.datastructures import MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

# Users' text cannot match, since its quotation marks are escaped.
ADDRESS_IN_PAGE = re.compile(rb'(\s(?:href|src|action|formaction)=")(?=/(?!/))')

_COOKIE_PATH = re.compile(rb"; Path=(/[^;]*)")


def path_of(public_url: str) -> str:
    """Such as `/tocsin`, or empty. It is quoted, so it is safe in a page or a header."""
    return quote(unquote(urlsplit(public_url).path))


class BelowPath:
    def __init__(self, app: ASGIApp, root: str, is_route: Callable[[str], bool]) -> None:
        self._app = app
        self._root, self._plain_root = root.encode(), unquote(root)
        self._is_route = lru_cache(256)(is_route)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        page_start: Message | None = None

        async def send_with_root(message: Message) -> None:
            nonlocal page_start
            if message["type"] == "http.response.start":
                message["headers"] = [(name, self._header(name, value)) for name, value in message["headers"]]
                if MutableHeaders(scope=message).get("content-type", "").startswith("text/html"):
                    page_start = message  # held until its length is known; a page is sent in one piece
                    return
            elif page_start:
                message["body"] = ADDRESS_IN_PAGE.sub(lambda found: found[1] + self._root, message["body"])
                MutableHeaders(scope=page_start)["content-length"] = str(len(message["body"]))
                await send(page_start)
            await send(message)

        await self._app(self._without_root(scope), receive, send_with_root)

    def _without_root(self, scope: Scope) -> Scope:
        # A browser sends the cookie with the longest path first, and Starlette keeps the last one of a name.
        headers = [
            (name, b";".join(reversed(value.split(b";"))) if name == b"cookie" else value)
            for name, value in scope["headers"]
        ]
        path, scope = scope["path"], {**scope, "headers": headers}
        if not f"{path}/".startswith(f"{self._plain_root}/"):
            return scope
        rest = path.removeprefix(self._plain_root)
        if not self._is_route(rest) and self._is_route(path):  # a root such as /alerts, which the proxy has stripped
            return scope
        raw_rest = (scope.get("raw_path") or quote(path).encode()).split(b"/")[self._root.count(b"/") + 1 :]
        return {**scope, "path": rest or "/", "raw_path": b"/" + b"/".join(raw_rest)}

    def _header(self, name: bytes, value: bytes) -> bytes:
        if name == b"location" and value.startswith(b"/"):
            return self._root + value
        if name == b"set-cookie":
            return _COOKIE_PATH.sub(lambda found: b"; Path=" + self._root + found[1].rstrip(b"/"), value)
        return value
