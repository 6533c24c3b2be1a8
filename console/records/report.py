"""The after-action report."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from config.channels import CHANNELS
from config.sentences import Translate
from console.records.measures import Measures, seconds_between
from console.records.sheet import Cell, Sheet, Table
from console.records.timeline import timeline
from console.views.incident import incident_summary
from console.views.log import EntryView
from console.views.times import when
from policies.state.incident import Incident
from policies.state.overview import Overview

MILESTONES = frozenset({"activation", "change", "mutual_aid", "all_filled", "handover", "stand_down"})


@dataclass
class Milestone:
    seq: int
    at: datetime
    kind: str
    actor: str
    text: str
    local_text: str  # in the reader's language


@dataclass
class Report(Measures):
    incident: str
    ref: str
    drill: bool
    activated_at: datetime
    stood_down_at: datetime | None
    seconds_to_all_filled: float | None  # by promises
    seconds_to_all_manned: float | None  # by people who had arrived
    milestones: list[Milestone]
    log_length: int
    log_hash: str


def report_of(overview: Overview, measures: Measures, milestones: list[EntryView]) -> Report:
    promised_at = next((entry.at.timestamp() for entry in milestones if entry.kind == "all_filled"), None)
    return Report(
        **vars(measures),
        incident=overview.id,
        ref=overview.ref,
        drill=overview.drill,
        activated_at=when(overview.activated_at),
        stood_down_at=when(overview.stood_down_at),
        seconds_to_all_filled=seconds_between(overview.activated_at, overview.promised_at or promised_at),
        seconds_to_all_manned=seconds_between(overview.activated_at, overview.manned_at),
        milestones=[Milestone(one.seq, one.at, one.kind, one.actor, one.text, one.local_text) for one in milestones],
        log_length=overview.log_length,
        log_hash=overview.log_hash,
    )


def report_sheet(incident: Incident, now: float, report: Report, _: Translate) -> Sheet:
    any_stand_by = any(role.order == "stand-by" and role.state != "released" for role in report.roles)
    all_filled = _("All promised or standing by after") if any_stand_by else _("All promised after")
    facts: list[tuple[str, Cell]] = [
        (_("First answer after"), _or_never(report.seconds_to_first_answer, _("No answer"))),
        (all_filled, _or_never(report.seconds_to_all_filled, _("Not achieved"))),
        (_("All posts manned after"), _or_never(report.seconds_to_all_manned, _("Not recorded"))),
        (_("People called"), report.people_called),
        (_("Answered"), report.people_answered),
        (_("Never reached"), len(report.never_reached)),
        (_("Missed status calls"), len(report.missed_status_calls)),
        (_("SMS segments sent"), report.segments_sent),
    ]
    events: list[list[Cell]] = [[at, one.at, one.local_text, one.actor] for at, one in enumerate(report.milestones, 1)]
    unreached: list[list[Cell]] = [
        [one.name, ", ".join(map(incident.label, one.roles)), one.local_why] for one in report.never_reached
    ]
    tables = [
        Table(_("Events"), (_("No."), _("Time"), _("What"), _("By whom")), events, prose=2),
        *_situation(incident, _),
        _orders(report, _),
        _roles(report, _),
        _reach(report, _),
        Table(_("Never reached"), (_("Name"), _("Role"), _("Why")), unreached),
        _status_calls(incident, report, _),
        _queried_replies(report, _),
    ]
    picture = timeline(incident, now, report.roles, [one.at.timestamp() for one in report.milestones])
    return Sheet(tables, facts, timeline=picture)


def _or_never(seconds: float | None, never: str) -> Cell:
    return never if seconds is None else timedelta(seconds=round(seconds))


def _situation(incident: Incident, _: Translate) -> list[Table]:
    summary, fields = incident_summary(incident.overview, incident.plan), incident.plan.first_report
    rows: list[list[Cell]] = [[fields[key].label, value] for key, value in summary.first_report.items()]
    rows += [[_("Position"), summary.position_text]] if summary.position_text else []
    rows += [[_("Place: %(name)s") % {"name": key}, address] for key, address in summary.places.items()]
    table = Table(_("First report and places"), (_("What"), _("As it last stood")), rows, prose=1)
    return [table] if rows else []


def _orders(report: Report, _: Translate) -> Table:
    """Makes the table of orders, with one row for all the roles that had the same order, text and place."""
    orders = {"go": _("Go"), "stand-by": _("Stand by"), "inform": _("For information")}
    groups: dict[tuple[str, str, str | None], list[str]] = {}
    for role in sorted(report.roles, key=lambda role: list(orders).index(role.order)):
        label = f"{role.label} ({_('Mutual aid')})" if role.mutual_aid else role.label
        groups.setdefault((orders[role.order], role.text, role.go_to), []).append(label)
    rows: list[list[Cell]] = [[*task, ", ".join(labels)] for task, labels in groups.items()]
    note = _("As they last stood. The activity log has each change.")
    return Table(_("Orders"), (_("Order"), _("Text"), _("Place"), _("Roles")), rows, note=note, prose=3)


def _roles(report: Report, _: Translate) -> Table:
    states = {
        "calling": _("Unfilled") if report.stood_down_at else _("Calling"),
        "filled": _("Filled"),
        "standing_by": _("Standing by"),
        "unfilled": _("Unfilled"),
        "informing": _("Not told") if report.stood_down_at else _("Informing"),
        "informed": _("Informed"),
        "not_told": _("Not told"),
        "released": _("Released"),
    }
    rows: list[list[Cell]] = []
    for role in report.roles:
        times = (_or_never(role.seconds_to_first_answer, "–"), _or_never(role.seconds_to_fill, "–"))
        manned = _or_never(role.seconds_to_manned, "–")
        label = f"{role.label} ({_('Stand by')})" if role.order == "stand-by" else role.label
        strength = (None, None) if role.order == "inform" else (role.need, role.have)
        rows.append([label, *strength, role.called_at, *times, states[role.shown_as], manned])
    columns = (_("Role"), _("Required"), _("Have"), _("Called"), _("First answer"), _("Filled after"), _("Status"))
    note = _(
        "Times count from when the role was called. Filled counts promises, and manned only those who had arrived. "
        "Have and status are as they last stood."
    )
    return Table(_("Roles"), (*columns, _("Manned after")), rows, note=note, prose=0)


def _reach(report: Report, _: Translate) -> Table:
    rows: list[list[Cell]] = []
    for one in report.reach:
        people = (one.people_tried, one.people_reached, one.people_confirmed)
        rows.append(
            [CHANNELS[one.channel].label.translated(_), *people, one.messages_sent, one.messages_failed, one.segments]
        )
    columns = (_("People tried"), _("Reached"), _("With a receipt"), _("Messages sent"), _("Failed"), _("Segments"))
    note = _("Reached: the provider took the call-out and reported no failure; for voice, the call was picked up.")
    return Table(_("Reach per channel"), (_("Channel"), *columns), rows, note=note)


def _queried_replies(report: Report, _: Translate) -> Table:
    meanings = {
        "coming": _("Coming"),
        "arrived": _("Arrived"),
        "limited": _("Only if needed"),
        "declined": _("Not coming"),
        None: _("About another incident"),
    }
    rows: list[list[Cell]] = []
    for one in report.queried_replies:
        meant = _("Standing by") if (one.meant, one.order) == ("coming", "stand-by") else meanings[one.meant]
        rows.append([one.at, one.name, one.text, meant if one.settled_at else _("Never confirmed")])
    columns = (_("Time"), _("Name"), _("Wrote"), _("Turned out to be"))
    note = _("Words that always mean the same in your team can go in the plan's vocabulary.")
    return Table(_("Replies that needed confirming"), columns, rows, note=note)


def _status_calls(incident: Incident, report: Report, _: Translate) -> Table:
    rows: list[list[Cell]] = [
        [one.title, incident.label(one.role), one.missed_at, one.acknowledged_at, one.cleared_at]
        for one in report.missed_status_calls
    ]
    columns = (_("Status call"), _("Role"), _("Missed"), _("Acknowledged"), _("Cleared"))
    return Table(_("Missed status calls"), columns, rows)
