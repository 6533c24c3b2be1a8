"""Fetching feeds and their alerts, within limits. No error quotes more of an address than its host."""

import asyncio
import zlib
from collections.abc import Sequence
from http import HTTPStatus

import aiohttp
from msgspec import Struct
from yarl import URL

from config.cap_settings import MAX_CAP_BYTES
from config.refusals import Refusal
from config.sentences import sentence

TIMEOUT = 20  # seconds for one document, with its redirects
MAX_REDIRECTS = 5

_HEADERS = {
    "User-Agent": "Tocsin",
    "Accept": "application/cap+xml, application/atom+xml, application/rss+xml, application/xml;q=0.9, */*;q=0.1",
    "Accept-Encoding": "gzip",
}
_CONDITIONS = {"ETag": "If-None-Match", "Last-Modified": "If-Modified-Since"}


class Unreadable(Refusal):
    """A feed or an alert could not be fetched."""


class Fetched(Struct, frozen=True):
    url: URL  # after any redirects
    content: bytes | None  # None if it has not changed
    conditions: dict[str, str]  # the headers that ask for it only if it changes


class Fetcher:
    """Goes only to the hosts of its feeds, and to those listed."""

    def __init__(self, feeds: Sequence[URL], hosts: Sequence[str]) -> None:
        self._feeds, self._hosts = feeds, [URL(f"//{host}") for host in hosts]

    async def get(self, base: URL, link: str = "", conditions: dict[str, str] | None = None) -> Fetched:
        try:
            async with asyncio.timeout(TIMEOUT), aiohttp.ClientSession(headers=_HEADERS, auto_decompress=False) as http:
                return await self._follow(http, base.join(URL(link)) if link else base, conditions or {})
        except TimeoutError:
            raise Unreadable(sentence("No complete answer within {seconds} seconds", seconds=TIMEOUT)) from None
        except aiohttp.ClientSSLError:
            raise Unreadable(sentence("The server's TLS or certificate is not accepted")) from None
        except aiohttp.ClientConnectorError:
            raise Unreadable(sentence("The server cannot be reached")) from None
        except (aiohttp.ClientError, OSError, ValueError, zlib.error) as error:
            raise Unreadable(
                sentence("The address or the answer is faulty ({error})", error=type(error).__name__)
            ) from None

    async def _follow(self, http: aiohttp.ClientSession, url: URL, conditions: dict[str, str]) -> Fetched:
        for _ in range(MAX_REDIRECTS + 1):
            url = self._permitted(url)
            async with http.get(url, headers=conditions, allow_redirects=False) as response:
                headers = response.headers
                if response.status == HTTPStatus.NOT_MODIFIED and conditions:
                    return Fetched(url, None, conditions)
                if response.status == HTTPStatus.OK:
                    asks = {ask: headers[given] for given, ask in _CONDITIONS.items() if given in headers}
                    return Fetched(url, await _content(response), asks)
                if response.status // 100 != 3 or "Location" not in headers:
                    raise Unreadable(sentence("The server answered HTTP {status}", status=response.status))
                url = url.join(URL(headers["Location"]))
        raise Unreadable(sentence("More than {limit} redirects", limit=MAX_REDIRECTS))

    def _permitted(self, url: URL) -> URL:
        """A feed's login goes only to its own host, which is never asked without TLS if the feed has it."""
        if url.scheme not in ("http", "https") or not url.host:
            raise Unreadable(sentence("A link is not a complete http or https address"))
        for feed in (one for one in self._feeds if one.host == url.host):
            if feed.port == url.port or (feed.is_default_port() and url.is_default_port()):
                own = url.with_scheme("https").with_port(feed.explicit_port) if feed.scheme == "https" else url
                return own.with_user(feed.user).with_password(feed.password) if feed.user else own
        if any(one.host == url.host and one.explicit_port in (None, url.port) for one in self._hosts):
            return url
        host = (url.host_port_subcomponent or "")[:100]
        raise Unreadable(sentence("A link leads to {host}, which is not in cap.hosts", host=host))


async def _content(response: aiohttp.ClientResponse) -> bytes:
    content = bytearray()
    async for chunk in response.content.iter_chunked(65536):
        content += chunk
        if len(content) > MAX_CAP_BYTES:
            break
    if len(content) <= MAX_CAP_BYTES and response.headers.get("Content-Encoding", "").lower() in ("gzip", "deflate"):
        content = bytearray(zlib.decompressobj(zlib.MAX_WBITS | 32).decompress(content, MAX_CAP_BYTES + 1))
    if len(content) > MAX_CAP_BYTES:
        raise Unreadable(sentence("It is too large: the limit is {limit} bytes", limit=f"{MAX_CAP_BYTES:,}"))
    return bytes(content)
