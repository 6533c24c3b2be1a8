"""Texts from numbers that an incident does not know. One may be from a responder with a borrowed phone."""

from collections.abc import Sequence

from config.sentences import Sentence, sentence
from policies.attention import alarms
from policies.state.alarm import STRANGERS, AlarmKind
from policies.state.incident import Incident, Moment


def note_text(incidents: Sequence[Incident], moment: Moment, who: str, text: str, is_unit: bool = False) -> None:
    words = sentence("Texts came from people who were not called")
    if is_unit:
        words = sentence("A text came from the radio of {unit}", unit=who)
    _raise(incidents, moment, "unclear_reply", words, f"{who}: {text}", unit=who if is_unit else "")


def note_call_for_help(
    incidents: Sequence[Incident], moment: Moment, who: str, text: str, wakes: bool = True, is_unit: bool = False
) -> None:
    """One that wakes nobody must not silence an earlier one that does."""
    earlier = (incident.alarms.open.get(("need_help", STRANGERS)) for incident in incidents)
    wakes = wakes or any(alarm and not alarm.quiet for alarm in earlier)
    words = sentence("{name} NEEDS HELP", name=who) if is_unit else sentence("Someone unknown NEEDS HELP")
    _raise(incidents, moment, "need_help", words, f"{who}: {text}", wakes, who if is_unit else "")


def note_wrong_address(incidents: Sequence[Incident], moment: Moment, setting: str, address: str) -> None:
    """A provider has found that answers come to another address than its setting gives."""
    words = sentence("Answers come to {address}, so {setting} is wrong. Correct it", address=address, setting=setting)
    for incident in incidents:
        alarms.raise_alarm(incident, moment, "unclear_reply", f"setting {setting}", words, quiet=True)


def _raise(
    incidents: Sequence[Incident],
    moment: Moment,
    kind: AlarmKind,
    text: Sentence,
    quote: str,
    wakes: bool = True,
    unit: str = "",
) -> None:
    """Raises the alarm in each incident. Only the first one's copy wakes somebody. A unit has an alarm of its own."""
    subject = f"{STRANGERS} {unit}" if unit else STRANGERS
    for place, incident in enumerate(incidents):
        alarm = alarms.raise_alarm(incident, moment, kind, subject, text, quote=quote, quiet=place > 0 or not wakes)
        alarm.unit = unit or alarm.unit
