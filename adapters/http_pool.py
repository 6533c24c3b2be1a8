"""HTTP requests to one server, on aiohttp's connections and parser but without its session.

A session prepares cookies, redirects, tracing and headers anew for every request, which more than doubles its cost.
"""

import asyncio
import ssl
from base64 import b64encode
from collections.abc import Mapping
from functools import lru_cache
from http import HTTPStatus
from typing import NamedTuple

import aiohttp
from aiohttp.http import HttpProcessingError
from yarl import URL


class NotConnected(Exception):
    """Nothing was sent."""


class NotTrusted(NotConnected):
    """The server's certificate was refused."""


class NoProxy(NotConnected):
    """The proxy took no connection."""


class ProxyRefused(NotConnected):
    def __init__(self, status: int) -> None:
        self.status = status


class Broken(Exception):
    """The request may have arrived, and no whole answer came back."""


class Answer(NamedTuple):
    status: int
    headers: Mapping[str, str]
    body: bytes


class HttpPool:
    def __init__(
        self,
        base_url: str,
        headers: Mapping[str, str],
        tls: ssl.SSLContext | bool,
        timeout: float,
        connecting: float,
        proxy: str | None = None,
    ) -> None:
        self._base_url, self._timeout = base_url, timeout
        self._connecting = aiohttp.ClientTimeout(connect=connecting)  # the name's look-up included
        # The lane bounds concurrency. A second bound here would only make requests time out in a queue.
        self._connector = aiohttp.TCPConnector(limit=0, ssl=tls)
        server, through = URL(base_url), URL(proxy) if proxy else None
        login = _proxy_login(through)
        self._server = aiohttp.ClientRequest(
            "GET", server, loop=asyncio.get_running_loop(), proxy=through and through.origin(), proxy_headers=login
        )
        fields = {"Host": self._server.headers["Host"], "Accept-Encoding": "gzip", **headers}
        # HTTPS goes through a tunnel. Plain HTTP is addressed to the proxy, which may hang up after each answer.
        self._is_relayed = bool(through) and server.scheme == "http"
        if self._is_relayed:
            fields |= login
        self._headers = "".join(f"{name}: {value}\r\n" for name, value in fields.items()).encode()

    async def close(self) -> None:
        await self._connector.close()

    async def request(self, method: str, path: str, body: bytes = b"") -> Answer:
        """Raises TimeoutError if it was sent and not answered in time. It follows no redirect and repeats nothing."""
        line, connection = _request_line(method, self._base_url + path, self._is_relayed), None
        try:
            async with asyncio.timeout(self._timeout):
                connection = await self._connector.connect(self._server, [], self._connecting)
                protocol, transport = connection.protocol, connection.transport
                if protocol is None or transport is None:
                    raise NotConnected
                protocol.set_response_params(read_until_eof=True)
                transport.write(b"%b%bContent-Length: %d\r\n\r\n%b" % (line, self._headers, len(body), body))
                head, content = await protocol.read()
                while head.code < 200:  # an interim answer
                    head, content = await protocol.read()
                if head.code == HTTPStatus.PROXY_AUTHENTICATION_REQUIRED:
                    raise ProxyRefused(head.code)
                answer = Answer(head.code, head.headers, await _whole(content))
                if not self._is_relayed:
                    connection.release()
                return answer
        except aiohttp.ClientConnectorCertificateError as error:
            raise NotTrusted from error
        except aiohttp.ClientProxyConnectionError as error:
            raise NoProxy from error
        except aiohttp.ClientHttpProxyError as error:
            raise ProxyRefused(error.status) from None  # the error holds the proxy's login
        except (aiohttp.ClientError, aiohttp.EofStream, HttpProcessingError, OSError) as error:
            if connection is None:
                raise NotConnected from error
            if isinstance(error, TimeoutError):
                raise
            raise Broken from error
        finally:
            if connection is not None:
                connection.close()  # unless it was released: a late answer must not reach the next request


async def _whole(content: aiohttp.StreamReader) -> bytes:
    """A short body has arrived with its head, and costs less to take without waiting."""
    start = content.read_nowait()
    return start if content.at_eof() else start + await content.read()


def _proxy_login(proxy: URL | None) -> dict[str, str]:
    if proxy is None or not proxy.user:
        return {}
    return {"Proxy-Authorization": "Basic " + b64encode(f"{proxy.user}:{proxy.password or ''}".encode()).decode()}


@lru_cache(maxsize=16)
def _request_line(method: str, url: str, whole: bool) -> bytes:
    """Quoted, since a path may come from the server's own answer."""
    return f"{method} {URL(url) if whole else URL(url).raw_path_qs} HTTP/1.1\r\n".encode()
