"""What would be sent, word for word."""

from collections import Counter
from dataclasses import dataclass

from console.api.alarm_views import AlarmView
from console.api.people import PersonView
from console.api.views import RoleView, incident_view
from dispatcher.composing import Composer
from policies.rules.relevance import is_wanted
from policies.state.incident import Incident, Moment
from policies.state.message import Channel

TEXTS_SHOWN = 200


@dataclass
class Text:
    channel: Channel
    kind: str
    subject: str
    text: str
    segments: int
    recipients: int
    roles: list[str]


@dataclass
class Preview:
    roles: list[RoleView]
    people: list[PersonView]
    people_total: int
    alarms: list[AlarmView]
    texts: list[Text]
    messages: dict[str, int]
    segments: int


def preview_of(incident: Incident, moment: Moment, public_url: str) -> Preview:
    """`incident` is a copy that will never be stored, so its unsaved messages are those that would be sent."""
    composer, counts = Composer(public_url, moment), Counter[str]()
    texts: dict[tuple[str, str], Text] = {}
    for message in incident.outbox.unsaved.values():
        if message.people and message.state == "queued" and is_wanted(incident, message):
            wording = composer.word(incident, message)
            key, subject = (message.channel, wording.text), wording.mail.subject if wording.mail else ""
            if key not in texts:
                texts[key] = Text(message.channel, wording.kind, subject, wording.record, wording.segments, 0, [])
            text = texts[key]
            text.recipients += 1
            text.roles += [role for role in (wording.notice.roles if wording.notice else ()) if role not in text.roles]
            counts[message.channel] += 1
    view, segments = incident_view(incident, moment), sum(text.segments * text.recipients for text in texts.values())
    shown = sorted(texts.values(), key=lambda text: (text.channel != "sms", text.channel))[:TEXTS_SHOWN]
    return Preview(view.roles, view.people, view.people_total, view.alarms, shown, dict(counts), segments)
