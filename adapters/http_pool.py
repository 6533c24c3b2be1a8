"""HTTP requests to one server, which tell a request that never left from one whose answer was lost.

pyqwest sends on threads of its own, so a request costs the event loop little. If it cannot connect, aiohttp tries once:
that one names the cause, and accepts a server whose own certificate is the trusted authority, as a self-signed one is.
"""

import ssl
from collections.abc import Mapping
from functools import cached_property, partial
from http import HTTPStatus
from pathlib import Path
from typing import NamedTuple

import aiohttp
import pyqwest
from yarl import URL

IDLE_SECONDS = 15  # firewalls forget idle connections without a word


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
    retry_after: str | None
    body: bytes


class HttpPool:
    def __init__(
        self,
        base_url: str,
        headers: Mapping[str, str],
        *,
        timeout: float,
        connecting: float,
        ca_file: Path | None = None,
        proxy: str | None = None,
    ) -> None:
        self._base_url, self._headers, self._ca_file, self._proxy = (
            base_url,
            pyqwest.Headers(headers.items()),
            ca_file,
            proxy,
        )
        self._limits = aiohttp.ClientTimeout(total=timeout, connect=connecting)
        # HTTPS goes through a tunnel. Plain HTTP is addressed to the proxy, which may hang up even within a refusal.
        self._is_relayed = bool(proxy) and URL(base_url).scheme == "http"
        transport = partial(
            pyqwest.HTTPTransport,
            tls_ca_cert=ca_file.read_bytes() if ca_file else None,
            http_version=pyqwest.HTTPVersion.HTTP1,  # so that one stalled connection holds up one request
            proxy=proxy or _unused_proxy(base_url),
            timeout=timeout,
            connect_timeout=connecting,  # the name's look-up included
            pool_idle_timeout=IDLE_SECONDS,
            pool_max_idle_per_host=10_000,  # the lane bounds concurrency
            use_system_dns=True,
            follow_redirects=False,
            enable_otel=False,
        )
        try:
            self._transport = transport(tls_include_system_certs=not ca_file)
        except RuntimeError:  # the system trusts no authority, which must not stop plain HTTP or the other providers
            self._transport = transport()
        self._client = pyqwest.Client(self._transport)

    async def close(self) -> None:
        await self._transport.aclose()

    async def request(self, method: str, path: str, body: bytes = b"") -> Answer:
        """Raises TimeoutError if it was sent and not answered in time. It follows no redirect, and sends only once."""
        url = self._base_url + path
        if self._is_relayed:
            return await self._by_aiohttp(method, url, body)
        try:
            response = await self._client.execute(method, url, self._headers, body)
        except pyqwest.ConnectTimeout as error:
            raise NotConnected from error
        except ConnectionError:
            return await self._by_aiohttp(method, url, body)
        except (pyqwest.RemoteProtocolError, pyqwest.ReadError, pyqwest.WriteError) as error:
            raise Broken from error
        return Answer(response.status, response.headers.get("Retry-After"), response.content)

    @cached_property
    def _tls(self) -> ssl.SSLContext:
        return ssl.create_default_context(cafile=self._ca_file)

    async def _by_aiohttp(self, method: str, url: str, body: bytes) -> Answer:
        headers = list(self._headers.items())  # not the session's, which would also be shown to the proxy
        try:
            async with (
                aiohttp.ClientSession(timeout=self._limits, proxy=self._proxy) as session,
                session.request(
                    method, url, headers=headers, data=body, ssl=self._tls, allow_redirects=False
                ) as response,
            ):
                if response.status == HTTPStatus.PROXY_AUTHENTICATION_REQUIRED:
                    raise ProxyRefused(response.status)
                return Answer(response.status, response.headers.get("Retry-After"), await response.read())
        except aiohttp.ClientConnectorCertificateError as error:
            raise NotTrusted from error
        except aiohttp.ClientProxyConnectionError as error:
            raise NoProxy from error
        except aiohttp.ClientHttpProxyError as error:
            raise ProxyRefused(error.status) from None  # the error holds the proxy's login
        except (aiohttp.ClientConnectorError, aiohttp.ConnectionTimeoutError) as error:
            raise NotConnected from error
        except aiohttp.ClientError as error:
            raise Broken from error


def _unused_proxy(base_url: str) -> pyqwest.Proxy:
    """A proxy for the other scheme. With none at all, pyqwest would obey `HTTPS_PROXY`."""
    return pyqwest.Proxy("http://unused.invalid", scheme="http" if URL(base_url).scheme == "https" else "https")
