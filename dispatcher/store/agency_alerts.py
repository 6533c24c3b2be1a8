"""Agencies' alerts as they were received, the chains that they form, and what each chain has led to."""

import hashlib
from collections.abc import Iterable
from typing import Literal, get_args

import msgspec
from msgspec import Struct
from sqlalchemy import ColumnElement, delete, func, or_, select, update

from config.sentences import Sentence
from dispatcher.store.database import Transaction
from dispatcher.store.json_records import as_json
from dispatcher.store.schema import alert_cases, alert_documents, alert_names, alerts
from policies.cap.alert import Alert, Document, MessageType, Status
from policies.cap.case import Case
from policies.cap.chain import Message

AlertOutcome = Literal["activated", "proposed", "followed", "withdrawn", "ignored", "repeat"]
OUTCOMES = get_args(AlertOutcome)  # the weightiest first

CLOCKS_DIFFER_BY = 300  # seconds
MESSAGES_WEIGHED = 200  # of one warning


class ReceivedAlert(Struct):
    number: int
    received_at: float
    sender: str
    identifier: str
    sent: float
    status: Status
    message_type: MessageType
    headline: str
    outcome: AlertOutcome = "ignored"
    reason: str = ""
    incidents: tuple[str, ...] = ()
    proposals: tuple[str, ...] = ()
    said: Sentence | None = None  # the reason, in a form that can be translated
    description: str = ""
    has_xml: bool = False

    def explain(self, reason: Sentence) -> None:
        self.reason, self.said = str(reason), reason


async def received_before(tx: Transaction, alert: Alert) -> ReceivedAlert | None:
    rows = await tx.fetch(select(alerts.c.data).where(alerts.c.digest.in_(_digests_of(alert))))
    return msgspec.json.decode(rows[0].data, type=ReceivedAlert) if rows else None


async def next_alert_number(tx: Transaction) -> int:
    ((highest,),) = await tx.fetch(select(func.max(alerts.c.number)))
    return int(highest or 0) + 1


async def join_chain(tx: Transaction, alert: Alert, number: int, now: float) -> int:
    """Adds the alert, and the alerts that it cites, to a chain, so that one which arrives late finds the chain.

    Chains that it links become one. The status is part of each name, so an exercise never touches an actual alert.
    """
    names = [_digest(alert.status, *name) for name in alert.names()]
    known = {one for (one,) in await tx.fetch(select(alert_names.c.chain).where(alert_names.c.digest.in_(names)))}
    chain: int = min(known, default=number)
    for table in (alerts, alert_names) if len(known) > 1 else ():
        await tx.execute(update(table).where(or_(*(table.c.chain == one for one in known))).values(chain=chain))
    await tx.put(alert_names, [(name, chain, now) for name in names])
    return chain


async def add_received(tx: Transaction, document: Document, received: ReceivedAlert, chain: int | None) -> None:
    alert, now = document.alert, received.received_at
    sent = alert.sent if alert.sent <= now + CLOCKS_DIFFER_BY else now  # or it would silence all that follow it
    row = (received.number, _digests_of(alert)[0], chain, sent, now, as_json(received))
    await tx.put(alerts, [row], replace=False)
    await tx.put(alert_documents, [(received.number, as_json(alert), document.xml)])


async def save_outcome(tx: Transaction, received: ReceivedAlert) -> None:
    await tx.execute(update(alerts).where(alerts.c.number == received.number).values(data=as_json(received)))


async def chain_of(tx: Transaction, number: int) -> int:
    ((chain,),) = await tx.fetch(select(alerts.c.chain).where(alerts.c.number == number))
    return int(chain)


async def messages_of(tx: Transaction, chain: int) -> list[Message]:
    """The latest of a chain. One that was stored without its contents has replaced all that were sent before it."""
    query = (
        select(alerts.c.number, alerts.c.sent, alerts.c.data, alert_documents.c.alert)
        .join_from(alerts, alert_documents, alerts.c.number == alert_documents.c.number, isouter=True)
        .where(alerts.c.chain == chain)
        .order_by(alerts.c.sent.desc(), alerts.c.number.desc())
        .limit(MESSAGES_WEIGHED)
    )
    messages = [_message(*row) for row in await tx.fetch(query)]
    since = max((one.sent for one in messages if not one.is_kept), default=0)
    return [one for one in messages if one.sent >= since or not one.is_kept]


async def xml_of(tx: Transaction, number: int) -> str | None:
    rows = await tx.fetch(select(alert_documents.c.xml).where(alert_documents.c.number == number))
    return rows[0].xml if rows else None


async def list_received(tx: Transaction, limit: int, before_number: int | None = None) -> list[ReceivedAlert]:
    """Newest first."""
    query = select(alerts.c.data).order_by(alerts.c.number.desc()).limit(limit)
    if before_number is not None:
        query = query.where(alerts.c.number < before_number)
    return [msgspec.json.decode(data, type=ReceivedAlert) for (data,) in await tx.fetch(query)]


async def cases_of(tx: Transaction, chain: int) -> list[Case]:
    """Also those of the chains that have become part of it, which keep the number of their first alert."""
    members = select(alerts.c.number).where(alerts.c.chain == chain)
    return await _cases(tx, or_(alert_cases.c.chain == chain, alert_cases.c.chain.in_(members)))


async def open_cases(tx: Transaction, now: float) -> list[Case]:
    """Live before drill, and the newest first."""
    return sorted(await _cases(tx, alert_cases.c.open_until > now), key=lambda one: (one.drill, -one.changed_at))


async def save_cases(tx: Transaction, cases: Iterable[Case]) -> None:
    await tx.put(alert_cases, [(one.chain, one.key, one.open_until, one.changed_at, as_json(one)) for one in cases])


async def forget_alerts(tx: Transaction, before: float) -> None:
    """Deletes old alerts, except the newest, so that no number is used twice. Its XML goes too."""
    old = select(alerts.c.number).where(alerts.c.received_at < before)
    await tx.execute(delete(alert_documents).where(alert_documents.c.number.in_(old)))
    newest = select(func.max(alerts.c.number)).scalar_subquery()
    await tx.execute(delete(alerts).where(alerts.c.received_at < before, alerts.c.number < newest))
    await tx.execute(delete(alert_names).where(alert_names.c.at < before))
    await tx.execute(delete(alert_cases).where(alert_cases.c.changed_at < before))


async def _cases(tx: Transaction, condition: ColumnElement[bool]) -> list[Case]:
    rows = await tx.fetch(select(alert_cases.c.data).where(condition))
    return [msgspec.json.decode(data, type=Case) for (data,) in rows]


def _message(number: int, sent: float, data: str, alert: str | None) -> Message:
    if alert:
        return Message(number, msgspec.json.decode(alert, type=Alert), sent)
    one = msgspec.json.decode(data, type=ReceivedAlert)
    heading = Alert(one.identifier, one.sender, one.sent, one.status, one.message_type, "", (), ())
    return Message(number, heading, sent, is_kept=False)


def _digests_of(alert: Alert) -> list[str]:
    """By all that it says, since agencies correct alerts in place; and by its heading, as older formats have it."""
    heading = (alert.status, alert.sender, alert.identifier, alert.message_type, repr(alert.sent))
    return [_digest(as_json(alert)), _digest(*heading)]


def _digest(*parts: str) -> str:
    return hashlib.sha256(as_json(parts).encode()).hexdigest()
