"""What goes to MQTT: an alert for each role, and the retained state."""

import hashlib
from collections.abc import Iterable

import msgspec

from config.channels import BROADCAST
from policies.outgoing.queueing import queue, withdraw
from policies.outgoing.role_groups import tell_groups
from policies.record import first_report
from policies.state.incident import Incident, Moment
from policies.state.message import MessageKind, line_of

ALERT_LIFETIME = 600  # a siren that starts later than this does more harm than good
STATE_SPACING = 0.25  # a burst of answers becomes one publication
TOPICS_KEPT_FOR = 86400
STATE_LIFETIME = 30 * 86400  # it is worded as it leaves, and a broker that was away may still hold the old state


def alert(incident: Incident, moment: Moment, kind: MessageKind, roles: Iterable[str], note: str = "") -> None:
    """Tells what listens for these roles: their topics, and their own addresses on other channels."""
    roles = [role for role in roles if not incident.plan.roles[role].via]
    tell_groups(incident, moment, kind, roles, note)
    for role in roles if moment.mqtt else ():
        topic, role_kind = f"alerts/{role}", kind
        for earlier in incident.outbox.on_line(line_of(BROADCAST, topic, 0)):
            if kind == "update" and earlier.kind == "callout" and earlier.unsent:
                role_kind = "callout"
            withdraw(incident, earlier)
        expires_at = moment.now + ALERT_LIFETIME
        queue(incident, moment, role_kind, BROADCAST, topic, note=note, subjects=(role,), expires_at=expires_at)


def publish_note(incident: Incident, moment: Moment, kind: MessageKind, roles: Iterable[str], note: str) -> None:
    """Publishes a note for each role. It has its own topic, since whatever listens for alerts may sound a siren."""
    expires_at = moment.now + ALERT_LIFETIME
    for role in roles if moment.mqtt else ():
        queue(incident, moment, kind, BROADCAST, f"messages/{role}", note=note, subjects=(role,), expires_at=expires_at)


def end(incident: Incident, moment: Moment, note: str) -> None:
    alert(incident, moment, "stand_down", [call.role for call in incident.calls()], note)
    if incident.overview.published:
        incident.timers.set("clear_topics", "", moment.now + TOPICS_KEPT_FOR)


def publish_if_changed(incident: Incident, moment: Moment) -> None:
    """Queues the retained state of the incident and of its radio plan, where either has changed."""
    if not moment.mqtt:
        return
    overview = incident.overview
    strength = [(call.role, call.directive, call.standing, call.have, call.need) for call in overview.roles.values()]
    contents: dict[str, object] = {
        "incidents": (overview.status, overview.situation, first_report.as_sent(incident), strength)
    }
    if incident.plan.radio.channels:
        contents["radio"] = (
            overview.status,
            [call.role for call in incident.calls()],
            overview.channels,
            overview.patches,
        )
    for family, content in contents.items():
        digest = hashlib.blake2s(msgspec.json.encode(content), digest_size=8).hexdigest()
        if digest != overview.published.get(family):
            overview.published[family] = digest
            _publish(incident, moment, family)


def publish_state(incident: Incident, moment: Moment) -> None:
    """A publication that waits to be tried again is made due at once, since it says the same."""
    for family in incident.overview.published:
        last = incident.outbox.last_on_line(line_of(BROADCAST, f"{family}/{incident.overview.id}", 0))
        if last and last.state == "queued" and last.tries:
            last.due_at = min(last.due_at, moment.now)
            incident.outbox.save(last)
        _publish(incident, moment, family)


def _publish(incident: Incident, moment: Moment, family: str) -> None:
    topic = f"{family}/{incident.overview.id}"
    last = incident.outbox.last_on_line(line_of(BROADCAST, topic, 0))
    if last is None or last.state != "queued":
        spaced = last.created_at + STATE_SPACING if last and incident.active and family == "incidents" else 0.0
        queue(incident, moment, "state", BROADCAST, topic, due_at=spaced, expires_at=moment.now + STATE_LIFETIME)


def topics_are_cleared(incident: Incident, now: float) -> bool:
    ended_at = incident.overview.stood_down_at
    return ended_at is not None and now >= ended_at + TOPICS_KEPT_FOR


def clear_topics(incident: Incident, moment: Moment, _subject: str) -> None:
    publish_state(incident, moment)
