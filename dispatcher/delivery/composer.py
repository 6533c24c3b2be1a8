"""From a queued message to the words that a provider sends."""

import html
import math
from collections.abc import Hashable

from msgspec import Struct

from channels.gateways import publications
from channels.media.email import Mail, word_email
from channels.media.sms import word_sms
from channels.media.voice import word_call
from channels.provider import Outgoing
from channels.wording.notice_kinds import request_of
from channels.wording.segments import count_segments
from dispatcher.access.links import link_token
from dispatcher.store.json_records import as_json
from policies.delivery.attempts import gives_up_at
from policies.delivery.notices import alike_key, notice_for
from policies.exchange.notice import Notice
from policies.state.incident import Incident, Moment
from policies.state.message import Message, MessageKind

# A link is a credential, so this stands for it in everything that is stored or shown to others.
# Users' text is stripped of this character.
LINK_PLACEHOLDER = "\ufffc"


class Wording(Struct, frozen=True):
    kind: MessageKind
    text: str
    segments: int = 0
    notice: Notice | None = None
    mail: Mail | None = None

    @property
    def record(self) -> str:
        """The words as the log and a preview show them."""
        return self.text.replace(LINK_PLACEHOLDER, "[personal link]") if self.mail else self.text


Wordings = dict[tuple[str, Notice], Wording]  # by channel; they may be kept from one batch to the next


class Composer:
    """Words the messages of one batch, doing the work once for those that say the same."""

    def __init__(self, public_url: str, moment: Moment, wordings: Wordings | None = None) -> None:
        self._public_url = public_url
        self._moment, self._now = moment, moment.now
        self._worded = {} if wordings is None else wordings
        self._alike: dict[Hashable, Wording] = {}  # spares even the making of a notice

    def word(self, incident: Incident, message: Message) -> Wording:
        if message.kind == "hang_up":
            return Wording("hang_up", "")
        if message.channel == "mqtt":
            payload = publications.payload_of(incident, message, self._now)
            return Wording(message.kind, "" if payload is None else as_json(payload))
        alike = alike_key(incident, self._moment, message)
        if alike is None:
            return self._word_once(incident, message)
        if (wording := self._alike.get(alike)) is None:
            wording = self._alike[alike] = self._word_once(incident, message)
        return wording

    def outgoing(self, incident: Incident, message: Message, wording: Wording, attempt: str) -> Outgoing:
        notice, mail, text = wording.notice, wording.mail, wording.text
        link = ""
        if mail or (message.channel == "sms" and incident.plan.sms.link):
            link = self._link(incident, message)
            text = text.replace(self._sms_placeholder if mail is None else LINK_PLACEHOLDER, link)
        return Outgoing(
            attempt=attempt,
            address=publications.topic_of(incident, message) if message.channel == "mqtt" else message.address,
            text=text,
            valid_for=max(1, math.ceil(gives_up_at(message, self._now) - self._now)),
            language=notice.language if notice else incident.plan.language,
            first_tried_at=message.first_tried_at or self._now,
            name=incident.muster[message.people[0]].person.name if mail else "",
            subject=mail.subject if mail else "",
            html=mail.html.replace(LINK_PLACEHOLDER, html.escape(link)) if mail else "",
            takes_keys=notice is not None and request_of(notice) is not None,
            joins_meeting=message.kind == "conference",
            hang_up=message.subjects[0] if message.kind == "hang_up" else None,
            retain=message.kind == "state",
        )

    @property
    def _sms_placeholder(self) -> str:
        """As long as the longest link, so that an SMS is shortened and counted as it will be sent."""
        return f"{self._public_url}/a/{'x' * 40}"

    def _link(self, incident: Incident, message: Message) -> str:
        return f"{self._public_url}/a/{link_token(incident, incident.muster[message.people[0]])}"

    def _word_once(self, incident: Incident, message: Message) -> Wording:
        notice = notice_for(incident, self._moment, message)
        key = (message.channel, notice)
        if key not in self._worded:
            self._worded[key] = self._word(incident, message, notice)
        return self._worded[key]

    def _word(self, incident: Incident, message: Message, notice: Notice) -> Wording:
        plan = incident.plan
        if message.channel == "sms":
            text = word_sms(plan, notice, self._sms_placeholder if plan.sms.link else None)
            return Wording(notice.kind, text, count_segments(text), notice)
        if message.channel == "voice":
            return Wording(notice.kind, word_call(plan, notice), notice=notice)
        mail = word_email(plan, notice, LINK_PLACEHOLDER if notice.roles or notice.kind == "test" else "")
        return Wording(notice.kind, mail.text, notice=notice, mail=mail)
