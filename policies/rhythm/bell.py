"""What happens around one meeting or bell: the warning, the ring, and the conference call."""

from config.channels import BROADCAST, PHONE_CALL
from config.sentences import sentence
from policies.outgoing.queueing import queue, queue_for, withdraw
from policies.people.notifications import taking_part
from policies.state.incident import Incident, Moment
from policies.state.message import MessageKind
from policies.state.responder import Responder
from policies.state.sitting import Sitting
from rosters.mentions import named

SOUNDS_FOR = 60  # a bell that reaches its loudspeaker later than this would only confuse


def schedule(incident: Incident, moment: Moment, sitting: Sitting) -> None:
    incident.sittings.save(sitting)
    warn_at = max(sitting.starts_at - sitting.warn, moment.now)
    incident.timers.set("warning", str(sitting.number), warn_at if warn_at < sitting.starts_at else None)
    incident.timers.set("bell", str(sitting.number), sitting.starts_at)


def warn(incident: Incident, moment: Moment, number: str) -> None:
    sitting = incident.sittings.all[int(number)]
    if moment.now < sitting.starts_at:  # not so after downtime
        sitting.state, sitting.announced_at = "announced", moment.now
        incident.sittings.save(sitting)
        when = incident.clock_time(sitting.starts_at, moment.now)
        incident.log(moment, "bell", sentence("Warning: {title} at {time}", title=sitting.title, time=when))
        _sound(incident, moment, sitting, "warning", min(sitting.starts_at, moment.now + SOUNDS_FOR))
        _tell(incident, moment, sitting, "meeting")


def ring(incident: Incident, moment: Moment, sitting: Sitting) -> None:
    incident.sittings.save(sitting)
    if moment.now >= sitting.ends_at:
        sitting.state = "missed"
        due = incident.clock_time(sitting.starts_at, moment.now)
        text = sentence(
            "The bell for {title} at {time} was missed: Tocsin was not running", title=sitting.title, time=due
        )
        incident.log(moment, "bell_missed", text)
        return
    if sitting.state != "announced" and not sitting.conference:
        _tell(incident, moment, sitting, "meeting")
    sitting.state, sitting.rang_at = "held", moment.now
    incident.log(moment, "bell", sentence("Bell: {title}", title=sitting.title))
    _sound(incident, moment, sitting, "ring", moment.now + SOUNDS_FOR)
    for responder in taking_part(incident.muster.members(*sitting.roles)) if sitting.conference else ():
        about = (str(sitting.number),)
        queue_for(incident, moment, responder, "conference", PHONE_CALL, subjects=about, expires_at=sitting.ends_at)


def call_off(incident: Incident, moment: Moment, sitting: Sitting) -> None:
    take_back(incident, sitting)
    when = incident.clock_time(sitting.starts_at, moment.now)
    text = sentence("{title} at {time} is cancelled", title=sitting.title, time=when)
    incident.log(moment, sitting.kind, text, moment.actor)
    if sitting.state == "announced":
        _sound(incident, moment, sitting, "cancelled", moment.now + SOUNDS_FOR)
        _tell(incident, moment, sitting, "meeting_off")
    sitting.state = "cancelled"
    incident.sittings.save(sitting)


def take_back(incident: Incident, sitting: Sitting) -> None:
    """Cancels a sitting's timers, and withdraws its messages that have not yet reached the broker."""
    number = str(sitting.number)
    incident.timers.cancel("warning", number)
    incident.timers.cancel("bell", number)
    for message in incident.outbox.on_line("mqtt bell"):
        if message.subjects == (number,):
            withdraw(incident, message)


def end(incident: Incident, moment: Moment) -> None:
    incident.overview.series.clear()
    for sitting in incident.sittings.upcoming():
        call_off(incident, moment, sitting)
    for message in incident.outbox.on_line("mqtt bell"):
        withdraw(incident, message)


def join_conference(incident: Incident, moment: Moment, sitting: Sitting, responder: Responder) -> None:
    if responder.number not in sitting.attended:
        sitting.attended += (responder.number,)
        incident.sittings.save(sitting)
        text = sentence("{name} joined {title}", name=named(responder.person), title=sitting.title)
        incident.log(moment, "meeting", text, responder.person)


def _sound(incident: Incident, moment: Moment, sitting: Sitting, kind: MessageKind, expires_at: float) -> None:
    if moment.mqtt:
        # A relay may ring at anything on its topic, so a cancellation has its own.
        topic = "bell/cancelled" if kind == "cancelled" else "bell"
        queue(incident, moment, kind, BROADCAST, topic, subjects=(str(sitting.number),), expires_at=expires_at)


def _tell(incident: Incident, moment: Moment, sitting: Sitting, kind: MessageKind) -> None:
    about = (str(sitting.number),)
    for responder in taking_part(incident.muster.members(*sitting.roles)) if incident.active else ():
        for channel in sitting.channels:
            queue_for(incident, moment, responder, kind, channel, subjects=about, expires_at=sitting.ends_at)
