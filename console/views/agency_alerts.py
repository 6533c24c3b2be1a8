"""Other agencies' alerts, and the activations that they propose."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from msgspec import structs

from config.sentences import Translate, stored_in_language
from console.views.times import when
from dispatcher.commands.proposals import activation_for
from dispatcher.engine.unit_of_work import UnitOfWork
from dispatcher.store import agency_alerts as store
from policies.cap.alert import MessageType, Status
from policies.plan.schema import AXES


@dataclass
class AlertView:
    number: int
    received_at: datetime
    sender: str
    identifier: str
    sent: datetime
    status: Status
    message_type: MessageType
    headline: str
    outcome: store.AlertOutcome
    reason: str
    local_reason: str  # in the reader's language
    incidents: list[str]
    proposals: list[str]
    description: str = ""
    has_xml: bool = False
    skipped: list[str] = field(default_factory=list)  # why entries of a posted feed gave no alert


@dataclass
class Proposal:
    id: str
    agency: str
    title: str
    labels: dict[str, str]
    proposed_at: datetime
    expires_at: datetime | None
    activation: dict[str, Any]  # a body for POST /incidents, which accepts it
    alert: int | None = None  # the number of the message that it rests on


async def open_proposals(work: UnitOfWork) -> list[Proposal]:
    proposals = []
    for case in await store.open_cases(work.tx, work.now):
        plan = (await work.state.plans.named(work.tx, case.plan)).plan
        labels = {str(axis): plan.label(axis, case.situation.on(axis)) for axis in AXES}
        body = structs.asdict(activation_for(case)) | {"proposal": case.proposal}
        times = when(case.changed_at), when(case.open_until)
        proposals.append(Proposal(case.proposal, case.agency, plan.title, labels, *times, body, *case.decided_by[-1:]))
    return proposals


def answer_view(received: list[store.ReceivedAlert], skipped: list[str], translate: Translate) -> AlertView:
    """Shows the alert with the weightiest outcome, with the incidents and proposals of them all."""
    view = alert_view(min(received, key=lambda one: store.OUTCOMES.index(one.outcome)), translate)
    view.incidents = list(dict.fromkeys(key for one in received for key in one.incidents))
    view.proposals = list(dict.fromkeys(key for one in received for key in one.proposals))
    view.skipped = skipped
    return view


def alert_view(received: store.ReceivedAlert, translate: Translate) -> AlertView:
    times: dict[str, Any] = {"received_at": when(received.received_at), "sent": when(received.sent)}
    stored = {key: value for key, value in structs.asdict(received).items() if key != "said"}
    return AlertView(**stored | times, local_reason=stored_in_language(received.reason, received.said, translate))
