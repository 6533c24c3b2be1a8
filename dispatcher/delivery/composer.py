"""From a queued message to the words that a provider sends."""

import html
import math
from collections.abc import Hashable

from msgspec.structs import replace

from channels.gateways import publications
from channels.media.by_channel import COMPOSE
from channels.provider import Outgoing
from channels.wording.notice_kinds import is_urgent, request_of
from channels.wording.worded_message import TOKEN_PLACEHOLDER, WordedMessage
from config.channels import BROADCAST, CHANNELS, MAIL, ONE_WAY_CHANNELS
from config.direction import contained
from dispatcher.access.links import link_token
from dispatcher.access.reply_tokens import reply_token
from dispatcher.store.json_records import as_json
from policies.delivery.attempts import gives_up_at
from policies.delivery.group_notices import notice_for_group
from policies.delivery.notices import alike_key, notice_for
from policies.exchange.notice import Notice
from policies.people.one_way import answer_numbers_for
from policies.state.incident import Incident, Moment
from policies.state.message import REPORTS, Message

_NAMED_IN_LINKS = {channel for channel, traits in CHANNELS.items() if traits.answered_by == "link"} - {MAIL}

Wordings = dict[tuple[str, Notice], WordedMessage]  # by channel; they may be kept from one batch to the next


class Composer:
    """Words the messages of one batch, doing the work once for those that say the same."""

    def __init__(self, public_url: str, moment: Moment, wordings: Wordings | None = None) -> None:
        self._public_url = public_url
        self._sample_link = f"{public_url}/a/{'x' * 40}"  # as long as the longest link
        self._moment, self._now = moment, moment.now
        self._worded = {} if wordings is None else wordings
        self._alike: dict[Hashable, WordedMessage] = {}  # found without making the notice, which is the slow part

    def word(self, incident: Incident, message: Message) -> WordedMessage:
        if message.kind == "hang_up":
            return WordedMessage("hang_up", "")
        if message.channel == BROADCAST:
            payload = publications.payload_of(incident, message, self._now)
            return WordedMessage(message.kind, "" if payload is None else as_json(payload))
        alike = alike_key(incident, self._moment, message)
        if alike is None:
            return self._word_once(incident, message)
        if (wording := self._alike.get(alike)) is None:
            wording = self._alike[alike] = self._word_once(incident, message)
        return wording

    def outgoing(self, incident: Incident, message: Message, wording: WordedMessage, attempt: str) -> Outgoing:
        notice, text, page, link = wording.notice, wording.text, wording.html, ""
        if placeholder := wording.link_placeholder:
            link = self._link(incident, message)
            text, page = text.replace(placeholder, link), page.replace(placeholder, html.escape(link))
        subject, token = wording.subject, ""
        if notice and notice.takes_replies:
            token = reply_token(incident, message.number)
            subject, text, page = (one.replace(TOKEN_PLACEHOLDER, f"[{token}]") for one in (subject, text, page))
        is_for_one = CHANNELS[message.channel].address == "personal" and not message.is_for_group
        return Outgoing(
            attempt=attempt,
            address=publications.topic_of(incident, message) if message.channel == BROADCAST else message.address,
            text=text,
            valid_for=max(1, math.ceil(gives_up_at(message, self._now) - self._now)),
            language=notice.language if notice else incident.plan.language,
            first_tried_at=message.first_tried_at or self._now,
            name=incident.muster[message.people[0]].person.name if is_for_one else "",
            link=link,
            is_urgent=notice is not None and is_urgent(notice),
            to_group=message.is_for_group,
            subject=subject,
            reply_token=token,
            html=page,
            takes_keys=notice is not None and request_of(notice) is not None,
            joins_meeting=message.kind == "conference",
            is_for_help=message.kind == "help",
            hang_up=message.subjects[0] if message.kind == "hang_up" else None,
            retain=message.kind == "state",
        )

    def _link(self, incident: Incident, message: Message) -> str:
        link = f"{self._public_url}/a/{link_token(incident, incident.muster[message.people[0]])}"
        # A test must show which channel worked, and a person has only one token.
        return f"{link}?by={message.channel}" if incident.overview.test and message.channel in _NAMED_IN_LINKS else link

    def _word_once(self, incident: Incident, message: Message) -> WordedMessage:
        notice = (notice_for_group if message.is_for_group else notice_for)(incident, self._moment, message)
        if message.channel in self._moment.mailboxes:
            notice = replace(notice, takes_replies=True)
        if message.channel in ONE_WAY_CHANNELS or message.kind in REPORTS:
            notice = replace(notice, answer_at=answer_numbers_for(incident, self._moment, message))
        if max_length := self._moment.max_lengths.get(message.channel):
            notice = replace(notice, max_length=max_length)
        key = (message.channel, notice)
        if key not in self._worded:
            sample_link = "" if notice.to_group else self._sample_link
            worded = COMPOSE[message.channel](incident.plan, notice, sample_link)
            self._worded[key] = replace(worded, text=contained(worded.text), subject=contained(worded.subject))
        return self._worded[key]
