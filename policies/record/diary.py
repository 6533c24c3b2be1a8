"""What coordinators write in the log themselves. Nothing is ever changed: a correction is a further entry."""

from config.refusals import Conflict, Invalid
from config.sentences import sentence
from policies.plan.free_text import operator_text
from policies.state.incident import Incident, Moment
from policies.state.log import Details, Level

MAX_ENTRY = 4000
WRITTEN_AT_ONCE = 60  # seconds within which an entry is not a late one
EARLIEST_BEFORE_ACTIVATION = 30 * 86400


def write(
    incident: Incident,
    moment: Moment,
    text: str,
    *,
    why: str = "",
    level: Level = "incident",
    unit: str = "",
    happened_at: float | None = None,
    corrects: int | None = None,
) -> None:
    """Adds a coordinator's entry. It is allowed after the stand-down too, so that the record can be completed."""
    overview = incident.overview
    text, why = operator_text(text, limit=MAX_ENTRY), operator_text(why, "why", MAX_ENTRY)
    unit = " ".join(operator_text(unit, "unit", 200).split())
    if overview.anonymised_at:
        raise Conflict(
            sentence("The record of incident {ref} is closed: its names have been removed", ref=overview.ref)
        )
    if not text:
        raise Invalid("text", sentence("Say what was done"))
    if level == "unit" and not unit:
        raise Invalid("unit", sentence("Say which unit's entry this is"))
    if corrects is not None and not 1 <= corrects <= overview.log_length:
        raise Invalid("corrects", sentence("The log has entries 1 to {last}", last=overview.log_length))
    if happened_at is not None:
        if not overview.activated_at - EARLIEST_BEFORE_ACTIVATION <= happened_at <= moment.now + WRITTEN_AT_ONCE:
            raise Invalid("at", sentence("The time must be in the past, and at most 30 days before the activation"))
        happened_at = happened_at if moment.now - happened_at > WRITTEN_AT_ONCE else None
    unit = incident.label(unit) if unit in incident.plan.roles else unit
    details = Details(level=level, unit=unit, why=why, happened_at=happened_at, corrects=corrects)
    incident.log(moment, "note" if corrects is None else "correction", text, moment.actor, details)
