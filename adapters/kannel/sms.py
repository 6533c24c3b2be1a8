"""SMS through Kannel's HTTP interface. Its answers may quote numbers, so none of their words are passed on."""

import math
import re
from typing import Self
from urllib.parse import urlencode

import aiohttp
from yarl import URL

from adapters.kannel.backlog import Backlog
from adapters.kannel.outcomes import DELIVERED, REJECTED, SUBMITTED, UNDELIVERED, failure
from adapters.kannel.settings import KannelSettings
from channels.provider import Channel, Outgoing, Provider
from channels.wording.segments import is_gsm7
from config.sentences import Words, sentence
from policies.exchange.outcomes import Accepted, Deferred, Outcome, Refused, Unknown

GSM7, UCS2 = 0, 2
LINK_DOWN = sentence("Kannel has no link to an SMSC")


class Kannel(Provider):
    name = "kannel"
    channel: Channel = "sms"

    def __init__(self, settings: KannelSettings, public_url: str) -> None:
        self.rate = settings.segments_per_second
        self.concurrency = settings.concurrency
        self._settings = settings
        self.backlog = Backlog()
        site = public_url.replace("%", "%%")  # a single one starts a placeholder
        self._report_url = f"{site}/webhooks/kannel/status?secret={settings.webhook_secret.get_secret_value()}"

    async def __aenter__(self) -> Self:
        limit = self._settings.timeout_seconds
        self._session = aiohttp.ClientSession(
            # A kept connection that Kannel had closed would leave a text in doubt.
            connector=aiohttp.TCPConnector(limit=0, force_close=True),
            headers={"User-Agent": "tocsin"},
            timeout=aiohttp.ClientTimeout(total=limit, connect=limit / 2),
            middlewares=[_never_repeated],
        )
        return self

    async def __aexit__(self, *_: object) -> None:
        await self._session.close()

    async def send(self, outgoing: Outgoing) -> Outcome:
        if not re.fullmatch(r"\+?[0-9]+", outgoing.address):  # Kannel would take a space as between two recipients
            return Refused(sentence("Not a phone number"), recipient_fault=True)
        if outgoing in self.backlog:
            return Deferred(LINK_DOWN, provider_fault=self.backlog.is_stuck)
        fields = {
            "from": self._settings.from_number,
            "to": outgoing.address,
            "text": outgoing.text,
            "charset": "UTF-8",
            "coding": GSM7 if is_gsm7(outgoing.text) else UCS2,  # left to itself, Kannel turns þ into ?
            "validity": max(math.ceil(outgoing.valid_for / 60), 1),
            "dlr-mask": DELIVERED | UNDELIVERED | SUBMITTED | REJECTED,
            "dlr-url": f"{self._report_url}&attempt={outgoing.attempt}&type=%d&answer=%A",
        }
        answer = await self._get(self._sendsms_url(fields))
        return self._outcome(outgoing, *answer) if isinstance(answer, tuple) else answer

    async def probe(self) -> Words | None:
        """A request with no recipient tries smsbox and the login. The status page, or a backlog, tells of the SMSC."""
        answer = await self._get(self._sendsms_url({}))
        if not isinstance(answer, tuple):
            return answer.reason
        if answer[0] != 400 or "receiver" not in answer[1]:
            return failure(*answer).reason
        if not (status_url := self._settings.status_url):
            return LINK_DOWN if self.backlog.is_stuck else None
        if not (trouble := await self._link_trouble(status_url.get_secret_value())):
            self.backlog.link_is_up()
        elif trouble == LINK_DOWN:
            self.backlog.link_is_down()
        return trouble

    async def _link_trouble(self, status_url: str) -> Words | None:
        answer = await self._get(URL(status_url))
        if not isinstance(answer, tuple) or "bearerbox version" not in answer[1]:
            return sentence("Cannot read Kannel's status page; see kannel.status_url and its password")
        if re.search(r"(Status: |<status>)suspended", answer[1]):
            return sentence("Kannel is suspended")
        return None if re.search(r"[(>]online \d", answer[1]) else LINK_DOWN

    def _outcome(self, outgoing: Outgoing, status: int, words: str) -> Outcome:
        if status == 202 and words.startswith("3:"):  # Kannel keeps it until the link is back, which may be hours
            self.backlog.add(outgoing)
            return Unknown(LINK_DOWN, provider_fault=True)
        if status == 202 and words.startswith(("0:", "Sent.")):
            self.backlog.link_is_up()
            return Accepted()
        return failure(status, words)

    def _sendsms_url(self, fields: dict[str, object]) -> URL:
        login = {"username": self._settings.username, "password": self._settings.password.get_secret_value()}
        return URL(f"{URL(self._settings.url)}?{urlencode(login | fields, errors='replace')}", encoded=True)

    async def _get(self, url: URL) -> tuple[int, str] | Deferred | Unknown:
        try:
            async with self._session.get(url, allow_redirects=False) as answer:
                return answer.status, (await answer.read()).decode(errors="replace")
        except aiohttp.ClientConnectorCertificateError:
            return Deferred(sentence("Kannel's certificate is not trusted"), provider_fault=True)
        except (aiohttp.ClientConnectorError, aiohttp.ConnectionTimeoutError):
            return Deferred(sentence("Cannot connect to Kannel"), provider_fault=True)
        except TimeoutError:
            return Unknown(
                sentence("Kannel did not answer within {seconds} s", seconds=f"{self._settings.timeout_seconds:g}"),
                provider_fault=True,
            )
        except (aiohttp.ClientError, OSError):
            return Unknown(sentence("The connection to Kannel broke before it answered"), provider_fault=True)


async def _never_repeated(request: aiohttp.ClientRequest, send: aiohttp.ClientHandlerType) -> aiohttp.ClientResponse:
    """After these errors aiohttp would quietly repeat a GET, and here a GET sends a text."""
    try:
        return await send(request)
    except aiohttp.ClientConnectorError:
        raise
    except (aiohttp.ServerDisconnectedError, aiohttp.ClientOSError):
        raise aiohttp.ClientConnectionError from None
