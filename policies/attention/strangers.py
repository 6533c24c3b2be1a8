"""Texts from numbers that an incident does not know. One may be from a responder with a borrowed phone."""

from collections.abc import Sequence

from config.sentences import Sentence, sentence
from policies.attention import alarms
from policies.state.alarm import STRANGERS, AlarmKind
from policies.state.incident import Incident, Moment


def note_text(incidents: Sequence[Incident], moment: Moment, who: str, text: str) -> None:
    _raise(incidents, moment, "unclear_reply", sentence("Texts came from people who were not called"), f"{who}: {text}")


def note_call_for_help(incidents: Sequence[Incident], moment: Moment, who: str, text: str, wakes: bool = True) -> None:
    """One that wakes nobody must not silence an earlier one that does."""
    earlier = (incident.alarms.open.get(("need_help", STRANGERS)) for incident in incidents)
    wakes = wakes or any(alarm and not alarm.quiet for alarm in earlier)
    _raise(incidents, moment, "need_help", sentence("Someone unknown NEEDS HELP"), f"{who}: {text}", wakes)


def _raise(
    incidents: Sequence[Incident], moment: Moment, kind: AlarmKind, text: Sentence, quote: str, wakes: bool = True
) -> None:
    """Raises the alarm in each incident. Only the first one's copy wakes somebody."""
    for place, incident in enumerate(incidents):
        alarms.raise_alarm(incident, moment, kind, STRANGERS, text, quote=quote, quiet=place > 0 or not wakes)
