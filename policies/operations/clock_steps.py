"""When the wall clock is set back, an incident's timestamps are moved with it, so that its waits keep their length.

The log and the bulletins have been published with their times, and never change.
"""

from msgspec.structs import replace

from config.sentences import sentence
from policies.plan.durations import format_duration
from policies.rhythm import bell
from policies.state.incident import Incident, Moment
from policies.state.sitting import Sitting
from policies.state.timestamps import moved_back

RECEIPTS_MATTER_FOR = 3600  # seconds after a stand-down
MEETINGS_RESTORED_FOR = 7 * 86400


def follow_step_back(incident: Incident, moment: Moment, seconds: float) -> None:
    """Moves an incident's timestamps and timers back. `moment.now` is by the clock as it is after the step."""
    if _is_at_work(incident, moment.now + seconds):
        _move_records(incident, seconds)
        text = sentence(
            "The clock was set back by {duration}. Earlier entries keep the time that it showed",
            duration=format_duration(round(seconds)),
        )
        incident.log(moment, "clock", text)
    for timer in list(incident.timers):
        is_fixed = timer.kind in ("warning", "bell") and _is_fixed(incident, incident.sittings.all[int(timer.subject)])
        if timer.due_at is not None and not is_fixed:
            incident.timers.set(timer.kind, timer.subject, timer.due_at - seconds)
    if incident.active:
        _restore_missed_meetings(incident, moment)
        for call in incident.calls():  # duty periods keep their times, so another shift may be on
            call.roster_revision = -1
            incident.timers.set("step", call.role, moment.now)


def _is_at_work(incident: Incident, by_old_clock: float) -> bool:
    """Whether anything may still happen in the incident. If not, its times stay, so that they agree with its log."""
    if (ended_at := incident.overview.stood_down_at) is None or not incident.outbox.is_drained:
        return True
    if incident.outbox.unreceipted and by_old_clock - ended_at < RECEIPTS_MATTER_FOR:
        return True
    return any(timer.due_at is not None and timer.kind != "clear_topics" for timer in incident.timers)


def _move_records(incident: Incident, seconds: float) -> None:
    incident.overview = moved_back(incident.overview, seconds)
    for responder in incident.muster.everyone:
        incident.muster.save(moved_back(responder, seconds))
    incident.muster.touched.clear()  # all moves together, so nothing is owed that was not before
    for message in incident.outbox.messages:
        incident.outbox.save(moved_back(message, seconds))
    for alarm in incident.alarms.all:
        incident.alarms.save(moved_back(alarm, seconds))
    incident.alarms.touched.clear()
    for sitting in incident.sittings.all:
        moved = moved_back(sitting, seconds)
        incident.sittings.save(replace(moved, starts_at=sitting.starts_at) if _is_fixed(incident, sitting) else moved)


def _restore_missed_meetings(incident: Incident, moment: Moment) -> None:
    """Plans again the meetings that were marked as missed only because the clock was ahead."""
    for sitting in incident.sittings.all:
        is_wanted = sitting.series is None or sitting.series in incident.overview.series
        if sitting.state == "missed" and is_wanted and 0 < sitting.starts_at - moment.now < MEETINGS_RESTORED_FOR:
            sitting.state = "planned"
            bell.schedule(incident, moment, sitting)


def _is_fixed(incident: Incident, sitting: Sitting) -> bool:
    """Whether a sitting is set for a time of day, and so must not move. Bells and meetings at intervals do move."""
    return sitting.kind == "meeting" and not (sitting.series and incident.plan.meetings[sitting.series].every)
