"""The command for other agencies' alerts: store them, link them to earlier ones, and apply each plan's CAP rules."""

from collections import defaultdict
from collections.abc import Sequence

from config.sentences import Sentence, joined, sentence
from dispatcher.commands import site_alarms
from dispatcher.commands.agency_cases import OPEN_FOR, Result, active_incident, settle_case, withdraw
from dispatcher.engine.unit_of_work import UnitOfWork
from dispatcher.store import agency_alerts as store
from dispatcher.store.agency_alerts import OUTCOMES, ReceivedAlert
from dispatcher.store.plans import StoredPlan
from policies.cap.alert import Document
from policies.cap.case import Case
from policies.cap.chain import Chain
from policies.cap.localities import Locality, localities_of
from policies.cap.matching import clipped
from policies.cap.reasons import why_nothing
from policies.cap.standing import standing_of
from policies.operations import agency_updates


async def receive_alerts(work: UnitOfWork, documents: Sequence[Document], of_feed: bool = False) -> list[ReceivedAlert]:
    """All are stored before any is acted on, so that a warning which comes with its Cancel starts nothing."""
    answers = [await _store(work, document) for document in documents]
    news: defaultdict[int, dict[int, ReceivedAlert]] = defaultdict(dict)
    for received in (one for one in answers if not one.reason):
        news[await store.chain_of(work.tx, received.number)][received.number] = received
    for number, arrivals in news.items():
        chain = Chain(await store.messages_of(work.tx, number))
        await _Warning(work, number, chain, arrivals, of_feed).settle()
    return answers


async def _store(work: UnitOfWork, document: Document) -> ReceivedAlert:
    """The answer has a reason already if nothing more is to be done."""
    alert = document.alert
    if earlier := await store.received_before(work.tx, alert):
        earlier.outcome = "repeat"
        earlier.explain(sentence("It was received before, and nothing was done again"))
        return earlier
    received = ReceivedAlert(
        await store.next_alert_number(work.tx),
        work.now,
        clipped(alert.sender, 500),
        clipped(alert.identifier, 500),
        alert.sent,
        alert.status,
        alert.message_type,
        clipped(alert.headline, 300),
        description=clipped(next((info.description for info in alert.infos if info.description), ""), 1000),
        has_xml=True,
    )
    chain = None
    if reason := await _why_ignored(work, document):
        received.explain(reason)
    else:
        chain = await store.join_chain(work.tx, alert, received.number, work.now)
    await store.add_received(work.tx, document, received, chain)
    work.state.shared.alerts_changed += 1
    return received


async def _why_ignored(work: UnitOfWork, document: Document) -> Sentence | None:
    alert = document.alert
    if alert.status not in ("Actual", "Exercise"):
        return sentence("Its status is {status}", status=alert.status)
    if alert.message_type in ("Ack", "Error"):
        return sentence("Its type is {type}", type=alert.message_type)
    is_own = document.incident and await work.state.find(work.tx, document.incident)
    return sentence("It is this site's own message") if is_own else None


class _Warning:
    """One warning, of which messages have just arrived."""

    def __init__(
        self, work: UnitOfWork, number: int, chain: Chain, arrivals: dict[int, ReceivedAlert], of_feed: bool
    ) -> None:
        self.work, self.number, self.chain, self.arrivals, self.of_feed = work, number, chain, arrivals, of_feed
        self.news = {one.number: one for one in chain.messages if one.number in arrivals}
        self.cases: list[Case] = []
        self.results: defaultdict[int, list[Result]] = defaultdict(list)  # by the message that brought them about
        self.woken: dict[tuple[str, ...], str] = {}  # the plan that woke each role, since two may have the same chief

    async def settle(self) -> None:
        work = self.work
        self.cases = await store.cases_of(work.tx, self.number)
        plans = await work.state.plans.latest(work.tx)
        for stored in plans if self.news else ():
            cases = [case for case in self.cases if case.plan == stored.plan.id]
            for locality in localities_of(stored.plan.cap.rules, self.chain, cases):
                await self._settle_locality(stored, locality)
        await store.save_cases(work.tx, self.cases)
        for number, received in self.arrivals.items():
            if results := self.results[number]:
                received.outcome = min((outcome for outcome, _ in results), key=OUTCOMES.index)
                received.explain(joined(". ", {str(reason): reason for _, reason in results}.values()))
            elif message := self.news.get(number):
                all_plans = [stored.plan for stored in plans]
                received.explain(why_nothing(all_plans, self.chain, message, work.now, bool(self.cases)))
            else:
                received.explain(sentence("A later message has replaced it"))
            received.incidents = tuple(case.incident for case in self.cases if case.incident)
            received.proposals = tuple(case.proposal for case in self.cases if case.is_open(work.now))
            await store.save_outcome(work.tx, received)

    async def _settle_locality(self, stored: StoredPlan, locality: Locality) -> None:
        work, plan = self.work, stored.plan
        cases = await self._cases_to_follow(locality.cases)
        standing = standing_of(plan, self.chain, work.now, cases[0].situation if cases else None, locality.rules)
        news = [*self.news.values(), *(one for one in standing.deciders if one.number in self.news)][-1]
        if (found := standing.found) and not cases:
            if self.of_feed and found.expires is None and work.now - standing.deciders[-1].sent > OPEN_FOR:
                self.results[news.number].append(("ignored", sentence("It is over a day old, and gives no expiry")))
                return
            is_drill = news.alert.status == "Exercise"
            branch = max((case.branch + 1 for case in self.cases if case.plan == plan.id), default=0)
            cases.append(
                Case(self.number, plan.id, is_drill, found.situation, found.agency, work.now, "", branch=branch)
            )
            self.cases += cases
        for case in cases:
            if result := await settle_case(work, plan, case, standing, news.alert):
                self.results[news.number].append(result)
                await self._wake(stored, case)

    async def _cases_to_follow(self, cases: list[Case]) -> list[Case]:
        """A late message may show that two cases are one warning. Their incidents go on, or else one of the cases."""
        work = self.work
        cases.sort(key=lambda case: (not case.is_open(work.now), -case.changed_at))
        kept = [case for case in cases if await active_incident(work, case)] or cases[:1]
        for case in cases:
            if case not in kept:
                withdraw(work, case)
        return kept

    async def _wake(self, stored: StoredPlan, case: Case) -> None:
        work, first_woken = self.work, stored.plan.roles_to_wake(None)[:1]
        if case.is_open(work.now) and case.wakes and not case.drill and agency_updates.is_news(stored.plan, case):
            case.woken_for = case.situation
            if self.woken.setdefault(first_woken, case.plan) == case.plan:
                await site_alarms.announce_proposal(work, stored, case)
        site_alarms.follow_proposal(work, case)
