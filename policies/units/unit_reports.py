"""A unit's check-in, status and call for help. None of them changes who counts."""

from config.refusals import Conflict, Invalid
from config.sentences import Sentence, Words, joined, sentence
from policies.attention import alarms
from policies.plan.free_text import one_line
from policies.state.incident import Incident, Moment
from policies.state.log import with_source
from policies.state.unit import AT_WORK, FINISHED, UnitRecord, UnitStatus, spoken
from policies.units.crews import crew_roles, elsewhere, unit_named, units_of, with_call_sign

MAX_UNPLANNED = 100  # units in one incident
MAX_NAME = 60
MAX_SIZE = 9999


def check_in(incident: Incident, moment: Moment, call_sign: str, kind: str, label: str, size: int | None) -> None:
    """Checks in the unit with this call sign, and adds it first if the incident does not know it."""
    incident.require_active()
    kind, label = one_line(kind, "kind", MAX_NAME), one_line(label, "label", MAX_NAME)
    if with_call_sign(incident, call_sign):
        unit = unit_named(incident, call_sign)
        if unit.id not in incident.plan.units:  # a second check-in corrects the first
            unit.kind, unit.label = kind or unit.kind, label or unit.label
    else:
        unit = unplanned(incident, call_sign, kind, label)
    report(incident, moment, unit, "checked_in", by=sentence("entered for it"), size=size)


def unplanned(incident: Incident, call_sign: str, kind: str, label: str = "") -> UnitRecord:
    """Returns a record for a unit that the plan does not list. It joins the incident with its first report."""
    call_sign, kind = one_line(call_sign, "call_sign", MAX_NAME), one_line(kind, "kind", MAX_NAME)
    if not call_sign:
        raise Invalid("call_sign", sentence("A unit needs a call sign"))
    if same := next((unit for unit in units_of(incident) if spoken(unit.label) == spoken(call_sign)), None):
        return same  # named by its label, as one with no call sign has to be
    if not kind:
        raise Invalid("kind", sentence("The plan has no unit {name}, so say what kind it is", name=repr(call_sign)))
    return UnitRecord(_next_id(incident), label or call_sign, kind, call_sign)


def enter_status(incident: Incident, moment: Moment, unit: str, status: UnitStatus, size: int | None) -> None:
    report(incident, moment, unit_named(incident, unit), status, by=sentence("entered for it"), size=size)


def report(
    incident: Incident,
    moment: Moment,
    unit: UnitRecord,
    status: UnitStatus,
    *,
    by: Words,
    size: int | None = None,
    given_at: float | None = None,
) -> None:
    """Records a unit's status, unless one that was given later stands.

    After a stand-down, a unit that took part can still report that it has finished.
    """
    if status not in FINISHED or unit.status is None or incident.overview.anonymised_at:
        incident.require_active()
    if status == "checked_out" and unit.status is None and given_at is None:
        raise Conflict(sentence("{unit} is not checked in", unit=unit.name))
    at = moment.now if given_at is None else min(given_at, moment.now)
    facts = (
        unit.kind if status == "checked_in" else "",
        "" if size is None else sentence("{count} aboard", count=size),
    )
    words = with_source(joined(", ", (_in_words(unit.name, status), *facts)), by)
    others = list(elsewhere(incident, moment, unit)) if incident.live and status in AT_WORK else []
    rivals = [(other, there) for other, there in others if there.is_at_work]
    if any(at < (one.reported_at or 0) for one in (unit, *(there for _, there in rivals))):
        text = sentence("Not applied, since a later status stands: {status}", status=words)
        incident.log(moment, "unit", text, moment.actor)
        return
    _record(unit, status, at)
    unit.size = unit.size if size is None else size
    incident.overview.units[unit.id] = unit
    incident.log(moment, "unit", words, moment.actor)
    if status == "on_scene" and at < (incident.overview.relocated_at or 0):
        _displace(incident, moment, unit)
    for other, there in rivals:
        _record(there, "checked_out", at)
        there.left_for = incident.overview.ref
        other.log(moment, "unit", sentence("{unit} has left for {ref}", unit=there.name, ref=incident.overview.ref))


def follow_location(incident: Incident, moment: Moment) -> None:
    """The location has changed, so no unit is on scene until it says so again."""
    incident.overview.relocated_at = moment.now
    for unit in incident.overview.units.values():
        unit.on_scene_at = None
        if unit.status == "on_scene":
            _displace(incident, moment, unit)


def call_for_help(incident: Incident, moment: Moment, unit: UnitRecord, quote: str | None = None) -> None:
    role = next((role for role in crew_roles(incident, unit) if role in incident.overview.roles), None)
    words = sentence("{name} NEEDS HELP", name=unit.name)
    incident.log(moment, "unit", with_source(words, sentence("radio")), moment.actor)
    alarm = alarms.raise_alarm(incident, moment, "need_help", f"unit {unit.id}", words, role=role, quote=quote)
    alarm.unit = unit.name
    alarms.ask_attention_anew(incident, moment, alarm)


def _in_words(unit: str, status: UnitStatus) -> Sentence:
    match status:
        case "checked_in":
            return sentence("{unit} has checked in", unit=unit)
        case "en_route":
            return sentence("{unit} is en route", unit=unit)
        case "on_scene":
            return sentence("{unit} is on scene", unit=unit)
        case "available":
            return sentence("{unit} is available", unit=unit)
        case "checked_out":
            return sentence("{unit} has checked out", unit=unit)


def _record(unit: UnitRecord, status: UnitStatus, at: float) -> None:
    """Stores a status. A unit's first status of any kind checks it in."""
    was_out = unit.checked_out_at
    unit.status, unit.reported_at, unit.displaced, unit.left_for = status, at, False, None
    unit.checked_in_at = unit.checked_in_at or at
    unit.checked_out_at = (was_out or at) if status == "checked_out" else None
    if status == "on_scene":
        unit.on_scene_at = unit.on_scene_at or at


def _displace(incident: Incident, moment: Moment, unit: UnitRecord) -> None:
    unit.status, unit.displaced, unit.on_scene_at = "checked_in", True, None
    text = sentence("{unit} is no longer on scene, since the location has changed", unit=unit.name)
    incident.log(moment, "unit", text)


def _next_id(incident: Incident) -> str:
    """Returns an id for an unplanned unit. It holds a `~`, which no id in a plan can."""
    added = len(units_of(incident)) - len(incident.plan.units)
    if added >= MAX_UNPLANNED:
        raise Conflict(sentence("An incident can have {most} units besides the plan's", most=MAX_UNPLANNED))
    return f"extra~{added + 1}"
