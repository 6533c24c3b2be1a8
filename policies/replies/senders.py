"""The person whom a phone speaks for in one incident, and what that phone has been told."""

import math
from collections.abc import Iterable, Iterator

from msgspec import Struct

from config.channels import PHONE_TEXT, Channel
from policies.people.answers import CLOCK_SLACK
from policies.people.shared_phones import signer, speaker
from policies.state.alarm import Alarm
from policies.state.incident import Incident
from policies.state.message import REPORTS, Message, MessageKind, line_of
from policies.state.responder import Responder


class Sender(Struct):
    incident: Incident
    responder: Responder
    phone: str
    texts_by: Channel = PHONE_TEXT  # the channel that their texts come by, and that ours go back by

    @property
    def name(self) -> str:
        return self.responder.person.name

    def last_text(self) -> Message | None:
        """The last text to this phone, if it was about this incident."""
        line = self.incident.outbox.on_line(line_of(self.texts_by, self.phone, 0))
        sent = [message for message in line if message.may_have_arrived]
        if self.responder.interrupted or not sent:
            return None
        return max(sent, key=lambda message: (message.first_tried_at or 0, message.number))

    def was_last_sent(self, *kinds: MessageKind) -> bool:
        last = self.last_text()
        return last is not None and last.worded_as in kinds

    def alarms_told_of(self) -> list[Alarm]:
        """Returns the alarms that need attention, and of which a text or a call may have reached this phone."""
        return self._alarms_in(message for message in self._reports() if message.may_have_arrived)

    def alarms_rung_about(self) -> list[Alarm]:
        """Returns the alarms that need attention and that we tried to report to this phone, even by a missed call."""
        return self._alarms_in(message for message in self._reports() if message.tries)

    def _reports(self) -> Iterator[Message]:
        for responder in self.incident.muster.on_phone(self.phone):
            yield from (message for message in self.incident.outbox.to(responder.number, 0) if message.kind in REPORTS)

    def _alarms_in(self, reports: Iterable[Message]) -> list[Alarm]:
        numbers = sorted({int(number) for message in reports for number in message.subjects})
        return [alarm for number in numbers if (alarm := self.incident.alarms.all[number]).needs_attention]


def sender_in(
    incident: Incident, phone: str, text: str = "", given_at: float = math.inf, texts_by: Channel = PHONE_TEXT
) -> Sender | None:
    responder = signer(incident, phone, text) or speaker(incident, phone, given_at + CLOCK_SLACK)
    return Sender(incident, responder, phone, texts_by) if responder else None


def note_text_sent(incidents: Iterable[Incident], about: Incident, phone: str) -> None:
    """Remember, in every incident that knows this phone, whether its latest text was that incident's own."""
    for incident in incidents:
        interrupted = incident is not about
        for responder in incident.muster.on_phone(phone):
            if responder.interrupted != interrupted:
                responder.interrupted = interrupted
                incident.muster.save(responder)
