"""An incident that an agency's alert started, as the agency sends more.

The people in the field answer to the operator, so an agency can raise an incident and never lower one.
"""

from msgspec import structs

from config.sentences import Sentence, joined, sentence
from policies.attention import alarms
from policies.cap.alert import Alert
from policies.cap.case import Case
from policies.cap.matching import Match, clipped
from policies.cap.reasons import unreadable_area
from policies.operations import changes
from policies.operations.activation import summary
from policies.operations.stand_down import stand_down
from policies.plan.free_text import MAX_TEXT
from policies.plan.schema import RANKED_AXES, Plan
from policies.plan.situation import Situation, goes_beyond
from policies.state.incident import Incident, Moment


def follow_update(incident: Incident, moment: Moment, case: Case, alert: Alert, found: Match | None) -> None:
    """Raises the incident if the update calls for that and its rule is automatic. Other news raises an alarm."""
    if found is None:
        news = sentence(
            "{agency} updated its alert, and no rule meets it now: {headline}",
            agency=case.agency,
            headline=alert.headline,
        )
        _raise_alarm(incident, moment, case, news)
        return
    if found.situation == case.situation:
        news = sentence("{agency} repeated its alert as {id}", agency=case.agency, id=clipped(alert.identifier, 200))
        incident.log(moment, "cap", news)
        return
    if found.rule.automatic and not case.drill and _raise_to(incident, moment, case, found):
        return
    mapped = summary(incident.plan, found.situation)
    news = sentence("{agency} updated its alert, which now maps to {situation}", agency=case.agency, situation=mapped)
    _raise_alarm(incident, moment, case, news)


def follow_cancel(incident: Incident, moment: Moment, case: Case, alert: Alert) -> None:
    plan, current = incident.plan, incident.overview.situation
    # An incident that the operator has raised is about more than the alert, so the agency cannot end it.
    if case.stands_down and _can_describe(plan, case.situation) and not goes_beyond(plan, case.situation, current):
        stand_down(incident, moment, clipped(alert.headline, MAX_TEXT))
    else:
        news = sentence("{agency} cancelled its alert.", agency=case.agency)
        _raise_alarm(incident, moment, case, joined(" ", (news, alert.headline)))


def note_aside(incident: Incident, moment: Moment, case: Case, alert: Alert) -> None:
    """Logs a message that leaves the warning as it stands here. If its areas are unknown, someone has to read it."""
    news = sentence(
        "{agency} sent a message that does not change its alert here: {headline}",
        agency=case.agency,
        headline=clipped(alert.headline or alert.identifier, 300),
    )
    if unreadable := unreadable_area(incident.plan, alert):
        _raise_alarm(incident, moment, case, joined(". ", (news, unreadable)))
    elif alert.message_type == "Update" and not alert.infos:
        _raise_alarm(incident, moment, case, news)
    else:
        incident.log(moment, "cap", news)


def is_news(plan: Plan, case: Case) -> bool:
    """Whether a proposal is graver than any that somebody has been woken about."""
    return case.woken_for is None or is_graver(plan, case.woken_for, case.situation)


def is_graver(plan: Plan, known: Situation, other: Situation) -> bool:
    return _can_describe(plan, known) and _can_describe(plan, other) and goes_beyond(plan, known, other)


def _can_describe(plan: Plan, situation: Situation) -> bool:
    """Whether the plan has the situation's ids. It may have been reloaded with others since the incident began."""
    return all(situation.on(axis) in (plan.options(axis) or [None]) for axis in RANKED_AXES)


def _raise_to(incident: Incident, moment: Moment, case: Case, found: Match) -> bool:
    """Raises the incident on each axis where the update is higher.

    It also takes the update's text, unless the operator has written their own. Returns True if the incident then says
    what the update does.
    """
    if not _can_describe(incident.plan, found.situation):
        return False
    current, wanted = incident.overview.situation, found.situation
    raised = (axis for axis in RANKED_AXES if incident.plan.is_above(axis, wanted.on(axis), current.on(axis)))
    higher: dict[str, str | None] = {axis: wanted.on(axis) for axis in raised}
    changes.change(
        incident, moment, changes.Change(higher, wanted.text if current.text == case.situation.text else None)
    )
    return structs.replace(incident.overview.situation, position=None, places=()) == wanted


def _raise_alarm(incident: Incident, moment: Moment, case: Case, news: Sentence) -> None:
    line = clipped(str(news), MAX_TEXT)
    text = news if line == str(news) else line  # a sentence that had to be cut cannot be translated
    alarms.raise_alarm(incident, moment, "agency_alert", str(case.chain), text, renew=True, quiet=not case.wakes)
