"""A daemon's copy of the live state.

The database is the only truth. Every transaction starts by comparing revisions with it and reading whatever another
process changed, and any failure throws the copy away.
"""

import math
from collections.abc import Collection
from itertools import accumulate
from typing import Any

import msgspec
from sqlalchemy import bindparam, func, select, update

from dispatcher.store import schema
from dispatcher.store.database import Transaction
from dispatcher.store.incidents import catch_up, decode_overview, has_unsaved, load_incident, save_incident, wake_at
from dispatcher.store.json_records import as_json
from dispatcher.store.opt_outs import load_opt_outs
from dispatcher.store.plans import Plans
from dispatcher.store.roster import load_roster
from dispatcher.store.schema import incidents
from policies.cap.feed import FeedState
from policies.exchange.notice import AnswerNumbers
from policies.state.gateway import Gateways
from policies.state.incident import DAEMON, Incident, Moment
from policies.state.outage import Outages, Records
from policies.state.told_shortfall import Told
from rosters.roster import Roster

FINISHED_KEPT, THEIR_PEOPLE_KEPT = 16, 30_000  # limits on finished incidents kept in memory for late replies

_SITE = select(schema.site)
_SAVE_SITE = update(schema.site).values(revision=bindparam("new_revision"), data=bindparam("new_data"))
_CHANGED = select(incidents).where(incidents.c.revision > bindparam("revision"))
_AWAKE = select(incidents.c.id).where(incidents.c.wake_at <= bindparam("now")).order_by(incidents.c.wake_at)
_NEXT_WAKE = select(func.min(incidents.c.wake_at)).where(incidents.c.wake_at > bindparam("now"))


class Bookmark(msgspec.Struct, frozen=True):
    """How far a mailbox has been read."""

    read_at: float  # everything that came before has been read
    numbering: str = ""  # when this changes, the mails have new numbers
    last_number: int = 0


class DeviceHolder(msgspec.Struct, frozen=True):
    """The node that has a device, and what it last found wrong with it."""

    node: str
    seen_at: float
    trouble: str | None = None


class SharedState(msgspec.Struct, omit_defaults=True):
    """What all nodes have to agree on, apart from incidents."""

    free_at: dict[str, float] = {}  # when each lane's rate next allows a send
    polled_at: dict[str, float] = {}  # how far each provider's replies have been read
    bookmarks: dict[str, Bookmark] = {}
    devices: dict[str, DeviceHolder] = {}  # by provider
    writable_at: float = 0.0  # when a node last tried whether the database can be written again
    alerts_changed: int = 0  # counts up, so that live pages learn of an agency's alert
    feeds: dict[str, FeedState] = {}  # by a digest of the address
    tests_due: dict[str, float] = {}  # when each scheduled communications test next starts
    shortfalls_told: dict[str, Told] = {}  # by plan
    outages: Outages = {}
    records: Records = {}
    gateways: Gateways = {}
    retired_gateways: list[str] = []  # the broker still holds their last words, which must not bring them back
    guided: bool = False  # the front page shows a new site's guide
    first_drill: str = ""  # the id of the guide's latest drill
    written_at: float = 0.0  # a clock that shows less has been set back
    set_back: float = 0.0  # the sum of the clock's steps back that the stored moments have followed
    last_step: float = 0.0  # the latest of them


class LiveState:
    def __init__(self, ignoring_opt_outs: Collection[str] = ()) -> None:
        self.ignoring_opt_outs = ignoring_opt_outs
        self.mailboxes: Collection[str] = ()
        self.answer_numbers = AnswerNumbers()
        self.max_lengths: dict[str, int] = {}
        self.senders: dict[str, list[str]] = {}  # from this node's settings: see `Moment.senders`
        self.forget()

    def forget(self) -> None:
        self.plans = Plans()
        self.revision = self.roster_revision = self._opt_out_revision = -1
        self.incidents: dict[str, Incident] = {}  # in order of activation
        self.secret = ""
        self.roster = Roster()
        self.opted_out: set[str] = set()
        self.shared, self._shared_json = SharedState(), ""
        self.next_wake = -math.inf  # of the incidents that are not in memory
        self._finished: dict[str, None] = {}  # least recently used first

    @property
    def version(self) -> str:
        return f"{self.revision}.{self.roster_revision}.{self._opt_out_revision}"

    @property
    def untextable(self) -> frozenset[str]:
        """The phones that every provider of texts blocks."""
        return frozenset(() if self.ignoring_opt_outs else self.opted_out)

    def active(self) -> list[Incident]:
        return [incident for incident in self.incidents.values() if incident.active]

    def moment(self, now: float, channels: Collection[str], actor: str = DAEMON, serial: int = 0) -> Moment:
        everything, outages = self.incidents.values(), self.shared.outages
        return Moment(
            now,
            self.roster,
            actor,
            self.opted_out,
            channels,
            everything,
            outages,
            self.roster_revision,
            serial,
            self.shared.records,
            self.senders,
            self.ignoring_opt_outs,
            self.mailboxes,
            self.answer_numbers,
            self.max_lengths,
            self.shared.gateways,
        )

    async def refresh(self, tx: Transaction, now: float) -> None:
        (row,) = await tx.fetch(_SITE)
        if row.revision < self.revision:  # a backup was restored
            self.forget()
        await self._read_roster(tx, row)
        if row.revision != self.revision:
            if self.revision >= 0:
                await self._catch_up(tx)
            self.revision, self._shared_json = row.revision, row.data
            self.shared = msgspec.json.decode(row.data, type=SharedState)
        if now >= self.next_wake:
            for (incident_id,) in await tx.fetch(_AWAKE, {"now": now}):
                await self.find(tx, incident_id)
            ((next_wake,),) = await tx.fetch(_NEXT_WAKE, {"now": now})
            self.next_wake = next_wake or math.inf

    async def refresh_roster(self, tx: Transaction) -> None:
        """Reads the roster again after a command has changed it, so that the rest of the transaction sees that."""
        (row,) = await tx.fetch(_SITE)
        await self._read_roster(tx, row)

    async def find(self, tx: Transaction, incident_id: str) -> Incident | None:
        incident = self.incidents.get(incident_id)
        if incident is None and (incident := await load_incident(tx, self.plans, incident_id)):
            self.add(incident)
        if incident and not incident.active:
            self._finished.pop(incident_id, None)
            self._finished[incident_id] = None
        return incident

    def add(self, incident: Incident) -> None:
        everything = sorted((*self.incidents.values(), incident), key=lambda one: one.overview.number)
        self.incidents = {one.overview.id: one for one in everything}

    async def save(self, tx: Transaction, now: float) -> None:
        changed = [incident for incident in self.incidents.values() if has_unsaved(incident)]
        if changed or as_json(self.shared) != self._shared_json:
            self.revision += 1
            self.shared.written_at = now
            self._shared_json = as_json(self.shared)
            await tx.execute(_SAVE_SITE, {"new_revision": self.revision, "new_data": self._shared_json})
        for incident in changed:
            await save_incident(tx, incident, self.revision)
            if not incident.active:
                self._finished.setdefault(incident.overview.id)
        self._let_finished_go(now)

    async def store_anew(self, tx: Transaction, incident: Incident, now: float) -> None:
        """Stores an incident that people were removed from, in place of any copy in memory."""
        self.add(incident)
        await self.save(tx, now)
        if incident.overview.id in self.incidents:
            await self._read_again(tx, incident.overview.id)

    async def _read_again(self, tx: Transaction, incident_id: str) -> None:
        """An incident's indexes still hold the ids and numbers of those who were removed from it."""
        del self.incidents[incident_id]
        await self.find(tx, incident_id)

    async def _read_roster(self, tx: Transaction, row: Any) -> None:
        self.secret = row.secret
        if has_changed := row.roster_revision != self.roster_revision:
            self.roster, self.roster_revision = await load_roster(tx), row.roster_revision
        if has_changed or row.opt_out_revision != self._opt_out_revision:
            self.opted_out = await load_opt_outs(tx, self.secret, self.roster)
            self._opt_out_revision = row.opt_out_revision

    async def _catch_up(self, tx: Transaction) -> None:
        for row in await tx.fetch(_CHANGED, {"revision": self.revision}):
            if incident := self.incidents.get(row.id):
                erasures, incident.overview = incident.overview.erasures, decode_overview(row.data)
                if incident.overview.erasures != erasures:
                    await self._read_again(tx, row.id)
                    continue
                await catch_up(tx, incident, self.revision)
                if not incident.active:
                    self._finished.setdefault(row.id)
            elif row.wake_at is not None:
                self.next_wake = min(self.next_wake, row.wake_at)

    def _let_finished_go(self, now: float) -> None:
        # One that was anonymised can get no late reply.
        anonymised = [key for key in self._finished if self.incidents[key].overview.anonymised_at]
        for incident_id in {*anonymised, *self._finished_beyond_the_limits()}:
            if (due := wake_at(self.incidents[incident_id])) > now:
                self.next_wake = min(self.next_wake, due)
                del self.incidents[incident_id], self._finished[incident_id]

    def _finished_beyond_the_limits(self) -> list[str]:
        """Returns the finished incidents to drop from memory. The one last used stays, however large it is."""
        latest_first = list(reversed(self._finished))
        people = accumulate(len(self.incidents[key].muster.everyone) for key in latest_first)
        kept = max(sum(total <= THEIR_PEOPLE_KEPT for total in people), 1)
        return latest_first[min(kept, FINISHED_KEPT) :]
