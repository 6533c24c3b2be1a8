"""What messages and calls share: creating one, and reading the account back, since webhooks get lost."""

import asyncio
from collections import OrderedDict
from collections.abc import AsyncIterator, Mapping
from typing import ClassVar, Literal, Self
from urllib.parse import quote, quote_plus, urlencode

import structlog

from adapters.attempts import message_of
from adapters.twilio.account import TwilioAccount
from adapters.twilio.outcomes import receipt_of
from adapters.twilio.rest import Page, ProviderUnreachable, Resource
from channels.provider import Outgoing
from config.sentences import Words, sentence
from policies.exchange.outcomes import Accepted, Outcome, Receipt

log = structlog.get_logger(__name__)

FEW = 5  # up to this many are cheaper to ask about one by one than to list
MOST_LISTED = 50_000
CLOCK_SKEW = 60
REMEMBERED = 20_000

_ANY_ATTEMPT = "~attempt~"


class TwilioSender:
    name = "twilio"
    collection: ClassVar[Literal["Messages", "Calls"]]

    def __init__(self, account: TwilioAccount) -> None:
        self.concurrency = account.settings.concurrency
        self._account = account
        self._path = f"{account.path}/{self.collection}"
        self._from = "From=" + quote_plus(account.settings.from_number)
        self._callback = quote_plus(account.status_url(_ANY_ATTEMPT))  # an attempt's id needs no quoting
        self._attempts_by_sid: OrderedDict[str, str] = OrderedDict()

    async def __aenter__(self) -> Self:
        self._rest = self._account.open_pool()
        return self

    async def __aexit__(self, *_: object) -> None:
        await self._rest.close()

    async def probe(self) -> Words | None:
        try:
            if self._account.settings.api_key:  # a standard key may not read the account itself
                await self._page(self._list_path(1))
                return None
            account = await self._rest.get(f"{self._account.path}.json", Resource)
        except ProviderUnreachable as error:
            return error.reason
        if account is None:
            return sentence("Twilio does not know the account; check twilio.account_sid and twilio.base_url")
        return (
            None
            if account.status == "active"
            else sentence("The Twilio account is {status}", status=str(account.status))
        )

    async def find(self, outgoing: Outgoing) -> Accepted | None:
        """Returns None if in any doubt, since sending twice is better than not sending."""
        if outgoing.hang_up:
            return None
        try:
            page = await self._page(self._list_path(50, To=outgoing.address, From=self._account.settings.from_number))
        except ProviderUnreachable:
            return None
        return next((Accepted(item.sid) for item in self._items(page) if self._is_proof(item, outgoing)), None)

    async def receipts(self, pending: Mapping[str, str], since: float) -> list[Receipt]:
        """Looks up receipts for `pending`, which maps Twilio's ids to attempts, all made after `since`."""
        if len(pending) <= FEW:
            found = await self._each(list(pending))
        else:
            found = await self._among_listed(set(pending), since - CLOCK_SKEW)
        receipts = (self._receipt(pending[item.sid], item) for item in found if item.sid in pending)
        return [receipt for receipt in receipts if receipt and receipt.status != "accepted"]

    async def _create(self, outgoing: Outgoing, fields: str) -> Outcome:
        form = f"To={_form_number(outgoing.address)}&{self._from}&{fields}"
        if self._account.gets_webhooks:
            form += f"&StatusCallback={self._callback.replace(_ANY_ATTEMPT, outgoing.attempt)}"
        created = await self._rest.post(self._path + ".json", form)
        if not isinstance(created, Resource):
            return created
        self._attempts_by_sid[created.sid] = outgoing.attempt
        if len(self._attempts_by_sid) > REMEMBERED:
            self._attempts_by_sid.popitem(last=False)
        return Accepted(created.sid)

    def _is_proof(self, item: Resource, outgoing: Outgoing) -> bool:
        # A listed call does not show what it said, so another call to the same person would pass for this one.
        owner = self._attempts_by_sid.get(item.sid, outgoing.attempt)
        receipt = self._receipt(owner, item)
        return (
            message_of(owner) == message_of(outgoing.attempt)
            and item.to == outgoing.address
            and (self.collection == "Calls" or (item.body or "").strip() == outgoing.text.strip())
            and (item.created_at or 0) >= int(outgoing.first_tried_at)  # Twilio's dates are whole seconds
            and receipt is not None
            and receipt.status != "failed"
        )

    def _receipt(self, attempt: str, item: Resource) -> Receipt | None:
        return receipt_of(attempt, item.sid, item.status or "", item.error_code, is_call=self.collection == "Calls")

    def _one_path(self, sid: str) -> str:
        return f"{self._path}/{quote(sid, safe='')}.json"

    async def _each(self, sids: list[str]) -> list[Resource]:
        asked = (self._rest.get(self._one_path(sid), Resource) for sid in sids)
        answers = await asyncio.gather(*asked, return_exceptions=True)
        for answer in answers:
            if isinstance(answer, BaseException):
                raise answer
        return [answer for answer in answers if isinstance(answer, Resource)]

    async def _among_listed(self, sids: set[str], since: float) -> list[Resource]:
        found: dict[str, Resource] = {}
        async for items in self._pages_back_to(since, 1000, From=self._account.settings.from_number):
            found |= {item.sid: item for item in items if item.sid in sids}
            if len(found) == len(sids):
                break
        return list(found.values())

    async def _pages_back_to(self, since: float, size: int, **filters: str) -> AsyncIterator[list[Resource]]:
        """Newest first. Twilio's date filters go by the time of sending, which some items lack, so none is used."""
        path = self._list_path(size, **filters)
        for _ in range(MOST_LISTED // size):
            page = await self._page(path)
            items = self._items(page)
            yield items
            if not page.next_page_uri or (items and (items[-1].sent_at or since) < since):
                return
            if not page.next_page_uri.startswith("/"):
                raise ProviderUnreachable(sentence("Twilio's list continues at an address that is not its own"))
            path = page.next_page_uri
        log.warning("Twilio's list was not read to its end", collection=self.collection, limit=MOST_LISTED)

    def _list_path(self, size: int, **filters: str) -> str:
        return f"{self._path}.json?{urlencode({**filters, 'PageSize': size}, errors='replace')}"

    async def _page(self, path: str) -> Page:
        page = await self._rest.get(path, Page)
        if page is None or (page.messages is None and page.calls is None):
            raise ProviderUnreachable(sentence("Twilio gave no list; check twilio.account_sid and twilio.base_url"))
        return page

    @staticmethod
    def _items(page: Page) -> list[Resource]:
        return page.messages or page.calls or []


def _form_number(address: str) -> str:
    is_plain = address[:1] == "+" and address.isascii() and address[1:].isdigit()
    return f"%2B{address[1:]}" if is_plain else quote_plus(address, errors="replace")
