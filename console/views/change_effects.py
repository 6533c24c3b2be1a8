"""What a change would do to an incident, found by making it on a copy."""

from dataclasses import dataclass

from config.sentences import Translate
from console.bodies.incidents import Rule
from console.views.incident import PEOPLE_SHOWN, RoleView, incident_summary
from console.views.people import Named, named
from console.views.previews import Preview, preview_of
from policies.plan.directives import is_stronger
from policies.plan.schema import Order
from policies.record.first_report import as_sent
from policies.review.incident_review import review
from policies.state.incident import Incident, Moment


@dataclass
class Affected:
    roles: list[str]
    people: list[Named]
    people_total: int


@dataclass
class Reordered:
    """A role that stays called, with another order, text, place or need. A stronger order voids its answers."""

    role: str
    order_before: Order
    need_before: int
    answers_void: bool


@dataclass
class ChangePreview(Preview):
    added: Affected
    updated: Affected
    released: Affected
    reordered: list[Reordered]
    changes_anything: bool  # it may only complete the record, and send nothing


def change_preview(
    rule: Rule, public_url: str, translate: Translate, before: Incident, moment: Moment
) -> ChangePreview:
    after = before.copy()
    rule(after, moment)
    review(after, moment)
    preview = preview_of(after, moment, public_url, translate)
    reordered = _reordered(incident_summary(before.overview, before.plan).roles, preview.roles)
    is_news_to_all = (after.overview.situation, as_sent(after)) != (before.overview.situation, as_sent(before))

    roles_before, roles_after = ([call.role for call in one.calls()] for one in (before, after))
    people_before, people_after = ({one.number for one in it.muster.everyone if one.roles} for it in (before, after))
    kept = [role for role in roles_after if role in roles_before]
    told = [
        role
        for role in kept
        if is_news_to_all or after.overview.roles[role].directive != before.overview.roles[role].directive
    ]
    messaged = {number for one in after.outbox.unsaved.values() if one.state == "queued" for number in one.people}
    with_news = people_after if is_news_to_all else messaged | {one.number for one in after.muster.members(*told)}

    def affected(roles: list[str], numbers: set[int]) -> Affected:
        return Affected(roles, [named(after.muster[one]) for one in sorted(numbers)[:PEOPLE_SHOWN]], len(numbers))

    is_recorded = (roles_after, after.overview.first_report) != (roles_before, before.overview.first_report)
    return ChangePreview(
        **vars(preview),
        added=affected([role for role in roles_after if role not in kept], people_after - people_before),
        updated=affected(told, people_after & people_before & with_news),
        released=affected([role for role in roles_before if role not in kept], people_before - people_after),
        reordered=reordered,
        changes_anything=is_news_to_all or is_recorded or bool(reordered),
    )


def _reordered(before: list[RoleView], after: list[RoleView]) -> list[Reordered]:
    were = {role.role: role for role in before if role.state != "released"}
    return [
        Reordered(role.role, was.order, was.need, is_stronger(role.order, was.order))
        for role in after
        if (was := were.get(role.role)) and role.state != "released" and _task(role) != _task(was)
    ]


def _task(role: RoleView) -> tuple[object, ...]:
    return role.order, role.text, role.go_to, role.need
