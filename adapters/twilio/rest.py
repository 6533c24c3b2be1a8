"""A pool of connections to Twilio's REST API. The SDK's own async client ignores its timeout."""

from base64 import b64encode
from email.utils import mktime_tz, parsedate_tz
from typing import TypeVar

import msgspec

from adapters.http_pool import Broken, HttpPool, NoProxy, NotConnected, NotTrusted, ProxyRefused
from adapters.twilio.outcomes import failure
from adapters.twilio.settings import TwilioSettings
from config.sentences import Words, sentence
from policies.exchange.outcomes import Deferred, Refused, Unknown

CONNECT_SECONDS = 5.0
Shape = TypeVar("Shape")
Failure = Deferred | Refused | Unknown


class ProviderUnreachable(Exception):
    """The account could not be read. The message says why, and holds no number or secret."""

    def __init__(self, reason: Words) -> None:
        super().__init__(str(reason))
        self.reason = reason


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
    def __init__(self, settings: TwilioSettings) -> None:
        self._timeout = settings.timeout_seconds
        login = b64encode(settings.login.encode()).decode()
        headers = {
            "Authorization": f"Basic {login}",
            "Content-Type": "application/x-www-form-urlencoded",
            "User-Agent": "tocsin",
        }
        proxy = settings.proxy.get_secret_value() if settings.proxy else None
        connecting = min(CONNECT_SECONDS, self._timeout / 2)
        self._pool = HttpPool(
            settings.base_url,
            headers,
            timeout=self._timeout,
            connecting=connecting,
            ca_file=settings.ca_file,
            proxy=proxy,
        )

    async def close(self) -> None:
        await self._pool.close()

    async def post(self, path: str, form: str) -> Resource | Failure:
        return (await self._request("POST", path, form.encode(), Resource))[1]

    async def get(self, path: str, shape: type[Shape]) -> Shape | None:
        """Returns None for a 404."""
        status, answer = await self._request("GET", path, b"", shape)
        if status == 404:
            return None
        if isinstance(answer, Deferred | Refused | Unknown):
            raise ProviderUnreachable(answer.reason)
        return answer

    async def _request(
        self, method: str, path: str, form: bytes, shape: type[Shape]
    ) -> tuple[int | None, Shape | Failure]:
        try:
            status, retry_after, body = await self._pool.request(method, path, form)
        except NotTrusted:
            return None, Deferred(
                sentence("Twilio's certificate is not trusted; see twilio.ca_file"), provider_fault=True
            )
        except NoProxy:
            return None, Deferred(sentence("Cannot connect to twilio.proxy"), provider_fault=True)
        except ProxyRefused as refusal:
            reason = sentence(
                "The proxy does not let us through (HTTP {status}); see twilio.proxy", status=refusal.status
            )
            return None, Deferred(reason, provider_fault=True)
        except NotConnected:
            return None, Deferred(sentence("Cannot connect to Twilio"), provider_fault=True)
        except TimeoutError:
            return None, Unknown(sentence("Twilio did not answer within {seconds} s", seconds=f"{self._timeout:g}"))
        except Broken:
            return None, Unknown(sentence("The connection to Twilio broke before it answered"))
        if status < 300 and (found := _decoded(body, shape)) is not None:
            return status, found
        error = _decoded(body, _Error)
        return status, failure(status, error and error.code, retry_after)


def _decoded(body: bytes, shape: type[Shape]) -> Shape | None:
    try:
        return msgspec.json.decode(body, type=shape)
    except (msgspec.DecodeError, UnicodeDecodeError):
        return None


def _unix_time(date: str | None) -> float | None:
    parts = parsedate_tz(date) if date else None
    return float(mktime_tz(parts)) if parts else None
