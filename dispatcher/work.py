"""What a command has to work with, inside its transaction."""

from collections.abc import Collection
from typing import Any

from sqlalchemy import delete, update

from config.refusals import NotFound
from dispatcher.site import Site
from dispatcher.store import schema
from dispatcher.store.database import Transaction
from dispatcher.store.history import incident_id_for
from policies.rules.radio import share_patches
from policies.rules.review import review
from policies.state.incident import DAEMON, Incident, Moment


class Work:
    def __init__(self, tx: Transaction, site: Site, now: float, channels: Collection[str]) -> None:
        self.tx = tx
        self.site = site
        self.now = now
        self.actor = DAEMON
        self.channels = channels  # those that have a provider
        self._edited: dict[str, Incident] = {}
        self._inbox: dict[str, tuple[Any, ...]] = {}

    @property
    def moment(self) -> Moment:
        return self.moment_of(self.actor)

    def moment_of(self, actor: str) -> Moment:
        return Moment(self.now, self.site.roster, actor, self.site.opted_out, "mqtt" in self.channels)

    async def incident(self, id_or_ref: str) -> Incident:
        """An incident to read. Pass it to `edit` before applying a rule."""
        incident_id = id_or_ref if id_or_ref in self.site.incidents else await self._resolve(id_or_ref)
        incident = await self.site.find(self.tx, incident_id)
        if incident is None:
            raise NotFound(f"There is no incident {id_or_ref[:40]!r}")
        return incident

    def edit(self, incident: Incident) -> Incident:
        """Have the incident reviewed when the command ends."""
        self._edited[incident.head.id] = incident
        return incident

    def review(self) -> None:
        moment, patched = self.moment_of(DAEMON), any(incident.head.patches for incident in self._edited.values())
        if patched and moment.mqtt:
            share_patches(self.site.incidents.values(), moment)
        while self._edited:
            review(self._edited.popitem()[1], moment)

    async def has_seen(self, input_id: str) -> bool:
        return input_id in self._inbox or await self.tx.has(schema.inbox, input_id)

    def keep(self, input_id: str, channel: str, sender: str, text: str, incident: Incident | None) -> None:
        """Put an input in the inbox, so that it is never applied again."""
        self._inbox[input_id] = (input_id, channel, self.now, sender, text, incident.head.id if incident else None)

    async def set_opted_out(self, phone: str, opted_out: bool) -> None:
        if opted_out == (phone in self.site.opted_out):
            return
        if opted_out:
            self.site.opted_out.add(phone)
            await self.tx.put(schema.opt_outs, [(phone, self.now)])
        else:
            self.site.opted_out.remove(phone)
            await self.tx.execute(delete(schema.opt_outs).where(schema.opt_outs.c.phone == phone))
        await self.tx.execute(update(schema.site).values(opt_out_revision=schema.site.c.opt_out_revision + 1))

    async def save(self) -> None:
        await self.site.save(self.tx, self.now)
        if self._inbox:
            await self.tx.put(schema.inbox, list(self._inbox.values()), replace=False)
            self._inbox.clear()

    async def _resolve(self, id_or_ref: str) -> str:
        for incident in self.site.active():
            if incident.head.ref == id_or_ref.upper():
                return incident.head.id
        return await incident_id_for(self.tx, id_or_ref)
