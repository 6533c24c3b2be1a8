"""Sends one push to one address, through Apprise."""

import logging
import re
from functools import cached_property, partial

from apprise import Apprise, AppriseAsset, NotifyBase, NotifyFormat

from adapters.push.outcomes import BAD_ADDRESS, SILENT, failure_in
from adapters.push.probe import trouble_with
from adapters.push.settings import PushSettings
from adapters.push.site_url import SiteUrl
from adapters.push.threads import AllStuck, Threads
from channels.provider import Channel, Outgoing, Provider
from channels.wording.shortening import clip
from config.refusals import Invalid
from config.sentences import Words, sentence
from policies.exchange.outcomes import Accepted, Deferred, Outcome, Refused
from rosters.devices import clean_push

LEAST_ROOM = 1000  # characters that a service must take: the longest text, with its title
LONGEST_TITLE = 60
_SAMPLE_ADDRESSES = ("a" * 30, "15555550100")  # never sent to. A service takes one form or the other
_MENTION = re.compile(r"(?<!\w)@(?=\w)|@(?=(?:room|everyone|here|channel|all)\b)|<(?=[!@#])", re.IGNORECASE)
_LOOK_ALIKES = {"@": "＠", "<": "‹"}


class Push(Provider):
    name = "push"
    channel: Channel = "push"

    def __init__(self, settings: PushSettings) -> None:
        self.rate = settings.per_second
        self.concurrency = settings.concurrency
        self._url = SiteUrl(settings.url.get_secret_value())
        self._timeout = settings.timeout_seconds
        self._threads = Threads(2 * settings.concurrency + 2, settings.timeout_seconds)
        # With no time limit of its own, Apprise stays in the calling thread.
        self._asset = AppriseAsset(
            app_id="Tocsin",
            app_desc="Tocsin",
            async_mode=False,
            service_timeout=0,
            interpret_emojis=False,
            http_redirects=False,
        )
        _keep_libraries_out_of_the_log()

    async def send(self, outgoing: Outgoing) -> Outcome:
        try:
            return await self._threads.run(partial(self._send, outgoing))
        except TimeoutError:
            return SILENT
        except AllStuck:
            return Deferred(SILENT.reason, provider_fault=True)

    async def probe(self) -> Words | None:
        try:
            return await self._threads.run(self._probe)
        except (TimeoutError, AllStuck):
            return SILENT.reason

    def _probe(self) -> Words | None:
        sample = self._sample
        return sample.reason if isinstance(sample, Refused) else trouble_with(self._url.service, sample)

    def _send(self, outgoing: Outgoing) -> Outcome:
        if isinstance(sample := self._sample, Refused):
            return sample
        try:
            clean_push(outgoing.address)
        except Invalid:
            return BAD_ADDRESS
        target = self._target(outgoing.address, outgoing.is_urgent, outgoing.link)
        if target is None or not _goes_only_to(outgoing.address, target, sample):
            return BAD_ADDRESS
        # The title tells people who share an address whose link this is.
        title, body = _without_mentions(clip(outgoing.name, LONGEST_TITLE)), _without_mentions(outgoing.text)
        apprise = Apprise(target, asset=self._asset)
        with apprise.notify(body, title, body_format=NotifyFormat.TEXT, log_level=logging.DEBUG) as result:
            return Accepted() if result else failure_in(result.logs(), self._url.service)

    @cached_property
    def _sample(self) -> NotifyBase | Refused:
        """What Apprise makes of the site's URL, or why it cannot be used."""
        sample = next((one for one in map(self._target, _SAMPLE_ADDRESSES) if one is not None), None)
        if sample is None:
            reason = sentence("Apprise does not accept push.url")
        elif len(sample) > 1:
            reason = sentence("push.url names a second recipient, who would get everyone's links")
        elif sample.body_maxlen < LEAST_ROOM or sample.body_max_line_count:
            reason = sentence("The service in push.url takes too short a text for a call-out and its link")
        else:
            return sample
        return Refused(reason, provider_fault=True)

    def _target(self, address: str, is_urgent: bool = False, link: str = "") -> NotifyBase | None:
        return Apprise.instantiate(self._url.filled(address, self._timeout, is_urgent, link), asset=self._asset)


def _goes_only_to(address: str, target: NotifyBase, sample: NotifyBase) -> bool:
    """Apprise drops an address that it finds odd, and some services then send to a default recipient."""
    understood: str = target.url()  # type: ignore[no-untyped-call]
    is_kept = address.casefold() in understood.partition("?")[0].casefold()
    return is_kept and len(target) == 1 and (target.host, target.port) == (sample.host, sample.port)


def _without_mentions(text: str) -> str:
    """Chat services act on @room and <!channel> even in plain text. The length stays the same."""
    return _MENTION.sub(lambda found: _LOOK_ALIKES[found[0]], text)


def _keep_libraries_out_of_the_log() -> None:
    """Both log topics, tokens and URLs. Apprise's details are still needed, to tell why a push failed."""
    for library in (logging.getLogger("apprise"), logging.getLogger("urllib3")):
        library.propagate = False
        if not library.handlers:
            library.addHandler(logging.NullHandler())
    logging.getLogger("apprise").setLevel(logging.DEBUG)
