"""A call for help always reaches a person, whatever the state of the incident that takes it."""

from collections.abc import Iterable

from config.sentences import sentence
from policies.attention import alarms
from policies.state.incident import Incident, Moment
from policies.state.responder import Responder
from rosters.mentions import named

Involved = tuple[Incident, Responder]

STILL_OUT_FOR = 86400  # after a stand-down: they may be on their way home


def concerned(involved: Iterable[Involved], now: float) -> list[Involved]:
    """Returns the incidents that should show a person's call for help.

    If there are none, it belongs to the site. A drill's messages say that they are an exercise, so a drill takes only
    the calls of those who are taking part.
    """
    real = [(incident, one) for incident, one in involved if not (incident.overview.test or incident.overview.holder)]
    active = [(incident, one) for incident, one in real if incident.live or (incident.active and one.attends)]
    called = [(incident, one) for incident, one in active if one.roles]
    if not any(incident.live for incident, _ in called):  # a live one that has released them still hears of it
        called += [(incident, one) for incident, one in active if incident.live][-1:]
    if called or active:
        return called or active[-1:]
    return [(incident, one) for incident, one in real if is_still_out(incident, one, now)][-1:]


def is_still_out(incident: Incident, responder: Responder, now: float) -> bool:
    """Whether the person had said yes to a live incident that ended recently."""
    return (
        responder.said_yes
        and not incident.overview.drill
        and now < (incident.overview.stood_down_at or 0) + STILL_OUT_FOR
    )


def raise_for(incident: Incident, moment: Moment, responder: Responder, words: str) -> None:
    role = responder.post or next(iter(responder.roles), None)
    text = sentence("{name} NEEDS HELP", name=named(responder.person))
    alarm = alarms.raise_alarm(
        incident, moment, "need_help", str(responder.number), text, role=role, responder=responder, quote=words or None
    )
    alarms.ask_attention_anew(incident, moment, alarm)
