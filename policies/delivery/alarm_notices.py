"""What a message that wakes somebody says about its alarms."""

from collections.abc import Sequence

from msgspec.structs import replace

from config.channels import CHANNELS
from config.handsets import in_words
from policies.attention.outages import has_failed_role
from policies.exchange.notice import AlarmLine, Notice, Remark, Shortfall
from policies.state.alarm import Alarm
from policies.state.incident import Incident, Moment


def with_alarms(incident: Incident, moment: Moment, notice: Notice, subjects: Sequence[str]) -> Notice:
    """Returns the notice with those of its alarms that still need attention, the most pressing first."""
    alarms = [incident.alarms.all[int(number)] for number in subjects]
    alarms = sorted((alarm for alarm in alarms if alarm.needs_attention), key=lambda alarm: alarm.urgency)
    if notice.kind != "report":
        return replace(notice, note="\n".join(_subject_of(incident, alarm) for alarm in alarms))
    calls = [incident.overview.roles[alarm.subject] for alarm in alarms if alarm.kind == "role_unfilled"]
    lines = tuple(
        AlarmLine(_heading(moment, one), _subject_of(incident, one)) for one in alarms if one.kind != "role_unfilled"
    )
    lines += tuple(AlarmLine("no_relief", incident.label(call.role)) for call in calls if call.relief_at is not None)
    lines += tuple(AlarmLine("not_told", incident.label(call.role)) for call in calls if call.order == "inform")
    has_failed = any(has_failed_role(incident, moment, call.role) for call in calls)
    return replace(
        notice,
        kind="alarm" if lines else "report",
        shortfalls=tuple(Shortfall(call.role, call.have, call.need) for call in calls if call.have < call.need),
        alarms=lines,
        remarks=(Remark("provider_failed"),) if has_failed else (),
    )


def with_shortfalls(notice: Notice) -> Notice:
    """Turns the note of a `readiness` message into its lines, the worst news first."""
    lines = (AlarmLine(*line.split(" ", 1)) for line in notice.note.split("\n"))
    worst_first = sorted(lines, key=lambda line: ("too_few", "too_few_later", "enough_again").index(line.kind))
    return replace(notice, note="", alarms=tuple(worst_first))


def _heading(moment: Moment, alarm: Alarm) -> str:
    if alarm.kind == "gateway_down":
        return f"no_gateway_{alarm.subject.partition('/')[0]}"
    outage = moment.outages.get(alarm.subject)
    return "replies_unread" if outage and outage.of_mailbox else alarm.kind


def _subject_of(incident: Incident, alarm: Alarm) -> str:
    """Returns who or what an alarm is about, in names, labels and quotes, which need no translation."""
    match alarm.kind:
        case "patch_unconfirmed":
            return incident.join_name(incident.overview.patches[alarm.subject])
        case "provider_down":
            return str(CHANNELS[alarm.subject.rpartition(" ")[2]].name)
        case "gateway_down" if role_id := alarm.subject.partition("/")[2]:
            return incident.label(role_id)
        case "agency_alert" | "agency_proposal" | "feed_down":
            return alarm.text
    one = None if alarm.responder is None else incident.muster[alarm.responder]
    role = alarm.role and incident.label(alarm.role)
    who = (one.person.name, role, *map(in_words, one.handsets[:1])) if one else (alarm.unit or role,)
    return ", ".join(filter(None, (*who, *alarm.quotes[-1:])))
