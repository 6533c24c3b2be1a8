"""The banner at the top of every page: the site's alarms, and agencies' alerts that wait for an operator."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import partial
from typing import ClassVar, TypeVar

from starlette.requests import Request

from config.sentences import Translate
from console.views.agency_alerts import Proposal, open_proposals
from console.views.alarms import AlarmView
from console.views.open_alarms import ListedAlarm, site_alarms
from console.views.zones import zones_of
from console.web.access import hub_of
from console.web.translations import translator_for
from dispatcher.commands.site_alarms import subject_of
from dispatcher.engine.unit_of_work import UnitOfWork
from dispatcher.store.agency_alerts import open_cases
from policies.state.alarm import STRANGERS, Alarm

AnyAlarm = TypeVar("AnyAlarm", Alarm, AlarmView)


@dataclass
class SiteBanner:
    ROWS_SHOWN: ClassVar = 4  # the most pressing; more would push the page itself off the screen

    rows: list[ListedAlarm] = field(default_factory=list)
    proposals: list[Proposal] = field(default_factory=list)
    proposals_alarms: dict[str, ListedAlarm] = field(default_factory=dict)  # by proposal, and not among the rows
    zone: str = "UTC"

    @property
    def unseen(self) -> int:
        return len(self.proposals) + sum(alarm.acknowledged_at is None for alarm in self.rows)

    @property
    def has_outage(self) -> bool:
        return any(alarm.kind == "provider_down" for alarm in self.rows)

    def without_its_own(self, alarms: Iterable[AnyAlarm]) -> list[AnyAlarm]:
        """An incident's alarms, less its copies of those that the banner shows."""
        shown = self.rows[: self.ROWS_SHOWN]
        copied = {
            (one.kind, one.subject) for one in shown if one.kind == "provider_down" or one.subject.startswith(STRANGERS)
        }
        return [alarm for alarm in alarms if (alarm.kind, alarm.subject) not in copied]


async def read_site_banner(request: Request) -> None:
    if request.method == "GET" and hasattr(request.state, "caller") and request.state.caller.may("viewer"):
        request.state.site_banner = await hub_of(request).engine.run(partial(_site_banner, translator_for(request)))


def site_banner_of(request: Request) -> SiteBanner:
    """Empty for someone who is not signed in, and on a page that says why a request failed."""
    return getattr(request.state, "site_banner", SiteBanner())


async def _site_banner(translate: Translate, work: UnitOfWork) -> SiteBanner:
    alarms, proposals = site_alarms(work, translate), await open_proposals(work)
    if not alarms and not proposals:
        return SiteBanner()
    proposed = {subject_of(case): case.proposal for case in await open_cases(work.tx, work.now)}
    rows = [alarm for alarm in alarms if alarm.subject not in proposed]
    by_proposal = {proposed[alarm.subject]: alarm for alarm in alarms if alarm.subject in proposed}
    return SiteBanner(rows, proposals, by_proposal, (await zones_of(work)).site)
