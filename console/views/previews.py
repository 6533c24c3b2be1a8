"""Previews of the messages that an activation or a change would send, word for word."""

from collections import Counter
from dataclasses import dataclass

from config.channels import PHONE_TEXT, Channel
from config.sentences import Translate
from console.views.alarms import AlarmView
from console.views.incident import RoleView, incident_view
from console.views.people import Named, PersonView, named
from dispatcher.delivery.composer import Composer
from policies.delivery.relevance import is_wanted
from policies.plan.schema import ORDERS, Order
from policies.state.incident import Incident, Moment
from policies.state.message import BRIEFINGS

TEXTS_SHOWN = 200
NAMES_SHOWN = 20  # for each text


@dataclass
class Text:
    """`order` is null in a text that gives none, such as a release. A shared phone is one of the `recipients`.

    A text `to_group` goes to roles' own addresses, and has no `people`.
    """

    channel: Channel
    kind: str
    order: Order | None
    subject: str
    text: str
    segments: int
    recipients: int
    roles: list[str]
    people: list[Named]
    people_total: int
    to_group: bool


@dataclass
class Preview:
    roles: list[RoleView]
    people: list[PersonView]
    people_total: int
    alarms: list[AlarmView]
    position_text: str | None
    texts: list[Text]
    texts_total: int
    messages: dict[str, int]
    segments: int


def preview_of(incident: Incident, moment: Moment, public_url: str, translate: Translate) -> Preview:
    """`incident` is a copy that will never be stored, so its unsaved messages are those that would be sent."""
    composer, counts = Composer(public_url, moment), Counter[str]()
    texts: dict[tuple[str, str, bool], Text] = {}
    for message in incident.outbox.unsaved.values():
        to_group = message.is_for_group
        if (message.people or to_group) and message.state == "queued" and is_wanted(incident, message):
            wording = composer.word(incident, message)
            key = (message.channel, wording.text, to_group)
            if key not in texts:
                order = wording.notice.order if wording.notice and wording.kind in BRIEFINGS else None
                said = (wording.recorded_subject, wording.record, wording.segments)
                texts[key] = Text(message.channel, wording.kind, order, *said, 0, [], [], 0, to_group)
            text = texts[key]
            text.recipients += 1
            text.people_total += len(message.people)
            text.people += [named(incident.muster[one]) for one in message.people[: NAMES_SHOWN - len(text.people)]]
            roles = message.subjects if to_group else wording.notice.roles if wording.notice else ()
            text.roles += [role for role in roles if role not in text.roles]
            counts[message.channel] += 1
    view, segments = (
        incident_view(incident, moment, translate),
        sum(text.segments * text.recipients for text in texts.values()),
    )
    return Preview(
        roles=view.roles,
        people=view.people,
        people_total=view.people_total,
        alarms=view.alarms,
        position_text=view.position_text,
        texts=sorted(texts.values(), key=_sms_and_strongest_first)[:TEXTS_SHOWN],
        texts_total=len(texts),
        messages=dict(counts),
        segments=segments,
    )


def _sms_and_strongest_first(text: Text) -> tuple[bool, bool, str, int]:
    return text.to_group, text.channel != PHONE_TEXT, text.channel, -ORDERS.index(text.order) if text.order else 1
