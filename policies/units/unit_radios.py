"""Which unit, in which incident, a radio speaks for: the one that it is fitted in, or else its holder's."""

from collections.abc import Iterable, Sequence

from config.channels import UNIT_RADIO
from config.handsets import handset_of
from config.sentences import sentence
from policies.attention import alarms
from policies.plan.schema import Plan
from policies.state.incident import Incident, Moment
from policies.state.responder import Responder
from policies.state.unit import FINISHED, UnitRecord, UnitStatus
from policies.units import unit_reports
from policies.units.crews import crew_roles, units_of

Placed = tuple[Incident, UnitRecord]


def fitted_in(plan: Plan, handset: str) -> str | None:
    """Returns the id of the plan's unit that has this radio."""
    return next(
        (key for key, one in plan.units.items() if one.issi and handset_of(UNIT_RADIO, one.issi) == handset), None
    )


def with_radio(incidents: Iterable[Incident], handset: str) -> list[Placed]:
    fitted = (
        (one, fitted_in(one.plan, handset)) for one in incidents if not (one.overview.test or one.overview.holder)
    )
    return [(incident, unit) for incident, key in fitted if key for unit in units_of(incident) if unit.id == key]


def crewed_by(parts: Iterable[tuple[Incident, Responder]]) -> list[Placed]:
    """Returns the units that a person may be aboard. Where they have said yes counts before where they are asked."""
    called = [(incident, one) for incident, one in parts if not incident.overview.test]
    attended = [(incident, one) for incident, one in called if one.attends]
    asked = [(incident, one) for incident, one in called if incident.active and one.is_awaited]
    if not any(incident.active for incident, _ in attended):
        attended += asked
    elif not any(incident.live for incident, _ in attended):  # they may have left the drill for it
        attended += [(incident, one) for incident, one in asked if incident.live]
    return [
        (incident, unit)
        for incident, one in attended
        for unit in units_of(incident)
        if set(crew_roles(incident, unit)).intersection((one.post,) if one.post else one.roles)
    ]


def takes_part(incident: Incident, unit: UnitRecord) -> bool:
    return unit.status not in (None, "checked_out") or any(map(incident.call, crew_roles(incident, unit)))


def may_be_meant(units: Sequence[Placed], status: UnitStatus) -> list[Placed]:
    """Narrows down the units that a status, which has no ref, may be about."""

    def is_expected(incident: Incident, unit: UnitRecord) -> bool:
        has_crew = any((call := incident.call(role)) and call.have for role in crew_roles(incident, unit))
        return unit.is_at_work or (has_crew and status in ("checked_in", "en_route"))

    left = [(incident, unit) for incident, unit in units if incident.active]
    if status in FINISHED and not any(unit.is_at_work for _, unit in left):
        ended = [(incident, unit) for incident, unit in units if unit.is_at_work]
        if not (ended or left):
            ended = [(incident, unit) for incident, unit in units if unit.status]
        left = [(incident, unit) for incident, unit in ended if incident is ended[-1][0]] or left
    involved = [one for one in left if takes_part(*one)] or left
    expected = [one for one in involved if is_expected(*one)] or involved
    if status in FINISHED or any(incident.live for incident, _ in expected):
        return expected
    # A unit leaves a drill for a live call-out without saying so, and the drill must not swallow its reports.
    return [one for one in involved if one in expected or one[0].live]


def take_status(meant: Sequence[Placed], moment: Moment, status: UnitStatus, given_at: float, text: str) -> None:
    """Applies a status if just one unit in one incident can be meant. If not, a coordinator is asked to enter it."""
    if len(meant) == 1:
        incident, unit = meant[0]
        unit_reports.report(incident, moment, unit, status, by=sentence("radio"), given_at=given_at)
        return
    choices = ", ".join(f"{unit.name} {incident.overview.ref}" for incident, unit in meant)
    words = sentence("A status was not applied, since it may be about any of {units}", units=choices)
    for incident in dict.fromkeys(incident for incident, _ in meant if incident.active):
        quote = f"{moment.actor}: {text}"
        alarms.raise_alarm(incident, moment, "unclear_reply", f"units {choices}", words, quote=quote, quiet=True)
