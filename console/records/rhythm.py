"""The radio plan and the meeting schedule."""

from config.sentences import Translate
from console.records.sheet import Cell, Sheet, Table
from console.views.times import when
from policies.rhythm.meetings import programme
from policies.state.incident import Incident

SCHEDULE_AHEAD = 86400


def radio_plan(incident: Incident, _now: float, _: Translate) -> Sheet:
    overview, radio = incident.overview, incident.plan.radio
    kinds = {"tetra": "TETRA", "vhf": "VHF", "air": _("Air band"), "other": _("Other")}
    everyones, in_use = incident.radio_of(()), incident.channels_in_use()
    rows: list[list[Cell]] = []
    for key, channel in sorted(radio.channels.items(), key=lambda item: item[0] not in in_use):
        users = [incident.label(call.role) for call in incident.calls() if key in incident.radio_of((call.role,))]
        if key in in_use:
            status = _("In use")
        elif overview.channel_for(key) != key:
            status = _("Replaced by %(channel)s") % {"channel": radio.channels[overview.channel_for(key)].name}
        else:
            status = _("Spare")
        fallback = channel.fallback and radio.channels[channel.fallback].name
        who = _("Everyone") if key in everyones else ", ".join(users)
        mhz = None if channel.mhz is None else str(channel.mhz)
        rows.append([channel.name, kinds[channel.kind], mhz, who, fallback, status])
    columns = (_("Radio channel"), _("Kind"), "MHz", _("Used by"), _("Fallback"), _("Status"))
    return Sheet([Table(_("Radio channels"), columns, rows, prose=3), _patches(incident, _)])


def _patches(incident: Incident, _: Translate) -> Table:
    states = {"requested": _("Requested"), "up": _("Up"), "failed": _("Failed"), "down": _("Down")}
    rows: list[list[Cell]] = []
    for patch in incident.overview.patches.values():
        by = incident.plan.radio.patches[patch.id.partition("~")[0]].by
        wanted = _("Yes") if patch.wanted else _("No longer")
        rows.append(
            [incident.join_name(patch), by and incident.label(by), wanted, states[patch.state], when(patch.reported_at)]
        )
    return Table(_("Patches"), (_("Joins"), _("Made by"), _("Wanted"), _("Status"), _("Reported")), rows)


def meeting_schedule(incident: Incident, now: float, _: Translate) -> Sheet:
    states = {"held": _("Held"), "cancelled": _("Cancelled"), "missed": _("Missed"), "announced": _("Announced")}
    until = incident.overview.stood_down_at or now + SCHEDULE_AHEAD
    rows: list[list[Cell]] = [
        [
            when(sitting.starts_at),
            round(sitting.lasts / 60),
            sitting.title,
            sitting.leader and incident.label(sitting.leader),
            ", ".join(map(incident.label, sitting.roles)) or _("Everyone"),
            "\n".join(f"{number}. {point}" for number, point in enumerate(sitting.agenda, 1)),
            states.get(sitting.state, _("Planned")),
        ]
        for sitting in sorted(programme(incident, until), key=lambda sitting: sitting.starts_at)
    ]
    columns = (_("Starts"), _("Minutes"), _("Meeting"), _("Led by"), _("Attended by"), _("Agenda"), _("Status"))
    return Sheet([Table("", columns, rows, note=_("Recurring meetings are listed 24 hours ahead."))])
