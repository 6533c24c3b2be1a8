"""A pool of connections to Twilio's REST API. The SDK's own async client ignores its timeout."""

import ssl
from base64 import b64encode
from email.utils import mktime_tz, parsedate_tz
from typing import TypeVar

import aiohttp
import msgspec

from adapters.twilio.outcomes import failure
from config.settings import TwilioSettings
from policies.outcomes import Deferred, Refused, Unknown

CONNECT_SECONDS = 5.0
Shape = TypeVar("Shape")
Failure = Deferred | Refused | Unknown


class ProviderUnreachable(Exception):
    """The account could not be read. The message says why, and holds no number or secret."""


class Resource(msgspec.Struct):
    """A message or a call, as Twilio describes it."""

    sid: str
    status: str | None = None
    direction: str | None = None
    sender: str | None = msgspec.field(default=None, name="from")
    to: str | None = None
    body: str | None = None
    error_code: int | str | None = None
    date_created: str | None = None
    date_sent: str | None = None

    @property
    def created_at(self) -> float | None:
        return _unix_time(self.date_created)

    @property
    def sent_at(self) -> float | None:
        return _unix_time(self.date_sent) or self.created_at


class Page(msgspec.Struct):
    messages: list[Resource] | None = None
    calls: list[Resource] | None = None
    next_page_uri: str | None = None


class _Error(msgspec.Struct):
    code: int | str | None = None


class Rest:
    def __init__(self, settings: TwilioSettings, tls: ssl.SSLContext | bool) -> None:
        self._base_url = settings.base_url
        self._timeout = settings.timeout_seconds
        login = b64encode(f"{settings.account_sid}:{settings.auth_token.get_secret_value()}".encode()).decode()
        self._session = aiohttp.ClientSession(
            # The lane bounds concurrency. A second bound here would only make requests time out in a queue.
            connector=aiohttp.TCPConnector(limit=0, ssl=tls),
            cookie_jar=aiohttp.DummyCookieJar(),
            headers={
                "Authorization": f"Basic {login}",
                "Content-Type": "application/x-www-form-urlencoded",
                "User-Agent": "tocsin",
            },
            timeout=aiohttp.ClientTimeout(total=self._timeout, connect=min(CONNECT_SECONDS, self._timeout / 2)),
        )

    async def close(self) -> None:
        await self._session.close()

    async def post(self, path: str, form: str) -> Resource | Failure:
        return (await self._request("POST", path, form.encode(), Resource))[1]

    async def get(self, path: str, shape: type[Shape]) -> Shape | None:
        """None if there is no such thing."""
        status, answer = await self._request("GET", path, None, shape)
        if status == 404:
            return None
        if isinstance(answer, Deferred | Refused | Unknown):
            raise ProviderUnreachable(answer.reason)
        return answer

    async def _request(
        self, method: str, path: str, form: bytes | None, shape: type[Shape]
    ) -> tuple[int | None, Shape | Failure]:
        try:
            async with self._session.request(method, self._base_url + path, data=form, allow_redirects=False) as answer:
                body = await answer.read()
        except aiohttp.ClientConnectorCertificateError:
            return None, Deferred("Twilio's certificate is not trusted; see twilio.ca_file", provider_fault=True)
        except (aiohttp.ClientConnectorError, aiohttp.ConnectionTimeoutError):
            return None, Deferred("Cannot connect to Twilio", provider_fault=True)
        except aiohttp.InvalidURL:
            return None, Refused("twilio.base_url is not a usable address", provider_fault=True)
        except TimeoutError:
            return None, Unknown(f"Twilio did not answer within {self._timeout:g} s")
        except (aiohttp.ClientError, OSError):
            return None, Unknown("The connection to Twilio broke before it answered")
        if answer.status < 300 and (found := _decoded(body, shape)) is not None:
            return answer.status, found
        error = _decoded(body, _Error)
        return answer.status, failure(answer.status, error and error.code, answer.headers.get("Retry-After"))


def _decoded(body: bytes, shape: type[Shape]) -> Shape | None:
    try:
        return msgspec.json.decode(body, type=shape)
    except (msgspec.DecodeError, UnicodeDecodeError):
        return None


def _unix_time(date: str | None) -> float | None:
    parts = parsedate_tz(date) if date else None
    return float(mktime_tz(parts)) if parts else None
