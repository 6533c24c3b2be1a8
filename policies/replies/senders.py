"""The person whom a handset or a mail speaks for in one incident, and what they have been told there."""

import math
from collections.abc import Iterable, Iterator

from msgspec import Struct

from config.channels import CHANNELS, MAIL, PHONE_CALL, PHONE_TEXT, Channel
from config.handsets import text_route
from config.sentences import Sentence
from policies.people.answers import CLOCK_SLACK
from policies.people.shared_phones import signer, speaker
from policies.state.alarm import Alarm
from policies.state.incident import Incident
from policies.state.message import REPORTS, Message, MessageKind, line_of
from policies.state.responder import Responder
from rosters.mentions import named
from rosters.person import Person


class Sender(Struct):
    incident: Incident
    responder: Responder
    handset: str  # as `config/handsets.py` names it, or their mail address
    texts_by: Channel = PHONE_TEXT  # the channel that their texts come by, and that ours go back by
    replied_to: Message | None = None  # a mail says which message it answers

    @property
    def name(self) -> Sentence:
        return named(self.responder.person)

    @property
    def address(self) -> str:
        """Where a text reaches them by `texts_by`."""
        return text_route(self.handset)[1]

    @property
    def voice(self) -> str | None:
        """The phone, which is one voice for all who share it. A mail speaks for one person, as their page does."""
        return self.handset if CHANNELS[self.texts_by].address == "shared" else None

    @property
    def is_interrupted(self) -> bool:
        """Whether the last text to this handset was about another incident."""
        return self.handset in _interrupted_handsets(self.responder)

    def last_text(self) -> Message | None:
        """The last text to this phone, if it was about this incident. For a mail, the one that it answers."""
        if self.replied_to:
            return self.replied_to
        sent = () if self.is_interrupted else self.texts_sent()
        return max(sent, key=lambda message: (message.first_tried_at or 0, message.number), default=None)

    def texts_sent(self) -> list[Message]:
        """This incident's texts that may have reached the phone."""
        line = self.incident.outbox.on_line(line_of(self.texts_by, self.address, self.responder.number))
        return [message for message in line if message.may_have_arrived]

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
        if self.replied_to and self.replied_to.kind in REPORTS:
            yield self.replied_to
        for responder in self.incident.muster.on_handset(self.handset):
            yield from (message for message in self.incident.outbox.to(responder.number, 0) if message.kind in REPORTS)

    def _alarms_in(self, reports: Iterable[Message]) -> list[Alarm]:
        numbers = sorted({int(number) for message in reports for number in message.subjects})
        return [alarm for number in numbers if (alarm := self.incident.alarms.all[number]).needs_attention]


def sender_in(
    incident: Incident, handset: str, text: str = "", given_at: float = math.inf, texts_by: Channel = PHONE_TEXT
) -> Sender | None:
    responder = signer(incident, handset, text) or speaker(incident, handset, given_at + CLOCK_SLACK)
    return Sender(incident, responder, handset, texts_by) if responder else None


def senders_on(
    incidents: Iterable[Incident], handset: str, text: str, given_at: float, texts_by: Channel
) -> list[Sender]:
    """Returns whom a handset speaks for in each incident that knows it."""
    return [sender for one in incidents if (sender := sender_in(one, handset, text, given_at, texts_by))]


def mail_senders(incidents: Iterable[Incident], about: Incident, mail: Message) -> list[Sender]:
    """Returns the part that a mail's recipient has in each incident, at the address that they have now."""
    recipient = about.muster[mail.people[0]]
    address, senders = next(iter(recipient.addresses(mail.channel)), ""), []
    for incident in incidents:
        if responder := incident.muster.find(recipient.person.id):
            senders.append(Sender(incident, responder, address, mail.channel, mail if incident is about else None))
    return senders


def senders_by_mail(incidents: Iterable[Incident], person: Person) -> list[Sender]:
    """Returns the part that a person has in each incident, for a mail that answers none of ours."""
    parts = ((incident, incident.muster.find(person.id)) for incident in incidents)
    return [Sender(incident, responder, person.email or "", MAIL) for incident, responder in parts if responder]


def note_text_sent(incidents: Iterable[Incident], about: Incident, handset: str) -> None:
    """Remember, in every incident that knows this phone, whether its latest text was that incident's own."""
    for incident in incidents:
        is_other = incident is not about
        for responder in incident.muster.on_handset(handset):
            if (handset in (before := _interrupted_handsets(responder))) != is_other:
                responder.interrupted = (
                    (*before, handset) if is_other else tuple(one for one in before if one != handset)
                )
                incident.muster.save(responder)


def _interrupted_handsets(responder: Responder) -> tuple[str, ...]:
    return responder.addresses(PHONE_CALL) if responder.interrupted is True else responder.interrupted or ()
