"""What a command has to work with, inside its transaction."""

from collections.abc import Collection
from typing import Any

from msgspec.structs import replace
from sqlalchemy import delete, or_, update

from config.channels import BROADCAST
from config.refusals import NotFound
from config.sentences import sentence
from dispatcher.engine.live_state import LiveState
from dispatcher.store import schema
from dispatcher.store.database import Transaction
from dispatcher.store.history import incident_id_for
from dispatcher.store.opt_outs import hidden
from policies.review.incident_review import is_out_of_date, needs_review, review, touch_in_other_incidents
from policies.rhythm.radio import share_patches
from policies.state.incident import DAEMON, Incident, Moment
from rosters.person import Person

SERIALS_IN_A_COMMIT = 1 << 20
MOST_REVIEWS = 10_000  # after one command, so that a loop in the rules raises an error instead of hanging


class UnitOfWork:
    def __init__(self, tx: Transaction, state: LiveState, now: float, channels: Collection[str]) -> None:
        self.tx = tx
        self.state = state
        self.now = now
        self.actor = DAEMON
        self.channels = channels  # those that have a provider
        self._edited: dict[str, Incident] = {}
        self._reviews = 0
        self._inbox: dict[str, tuple[Any, ...]] = {}

    @property
    def moment(self) -> Moment:
        return self.moment_of(self.actor)

    def moment_of(self, actor: str | Person) -> Moment:
        serial = (self.state.revision + 1) * SERIALS_IN_A_COMMIT + self._reviews
        if isinstance(actor, Person):
            return replace(self.state.moment(self.now, self.channels, actor.name, serial), actor_id=actor.id)
        return self.state.moment(self.now, self.channels, actor, serial)

    async def incident(self, id_or_ref: str) -> Incident:
        """Returns an incident to read. Pass it to `edit` before applying a rule."""
        incident_id = id_or_ref if id_or_ref in self.state.incidents else await self._resolve(id_or_ref)
        incident = await self.state.find(self.tx, incident_id)
        if incident is None:
            raise NotFound(sentence("There is no incident {ref}", ref=repr(id_or_ref[:40])))
        return incident

    def edit(self, incident: Incident) -> Incident:
        """Have the incident reviewed when the command ends."""
        self._edited[incident.overview.id] = incident
        return incident

    def review(self) -> None:
        """Runs the rules on each edited incident, and then on any other incident that their changes affect."""
        if BROADCAST in self.channels and any(incident.overview.patches for incident in self._edited.values()):
            share_patches(self.state.incidents.values(), self.moment_of(DAEMON))
        for _ in range(MOST_REVIEWS):
            self._reviews += 1
            if not self._edited:
                self._edited = {key: one for key, one in self.state.incidents.items() if needs_review(one)}
            if not self._edited:
                return
            incident, moment = self._edited.pop(next(iter(self._edited))), self.moment_of(DAEMON)
            touch_in_other_incidents(incident, moment, review(incident, moment))
        raise RuntimeError("The incidents' reviews of one another do not come to an end")

    def bring_up_to_date(self) -> None:
        """Reviews the incidents that are behind the roster. Call it before looking up whose phone a number is."""
        moment = self.moment
        for incident in self.state.active():
            if is_out_of_date(incident, moment):
                self.edit(incident)
        if self._edited:
            self.review()

    async def has_seen(self, input_id: str) -> bool:
        return input_id in self._inbox or await self.tx.has(schema.inbox, input_id)

    def keep(self, input_id: str, channel: str, sender: str, text: str, incident: Incident | None) -> None:
        """Put an input in the inbox, so that it is never applied again."""
        self._inbox[input_id] = (input_id, channel, self.now, sender, text, incident.overview.id if incident else None)

    async def set_opted_out(self, phone: str, opted_out: bool) -> None:
        forms = {phone, hidden(self.state.secret, phone)}
        if opted_out != forms.isdisjoint(self.state.opted_out):
            return
        if opted_out:
            self.state.opted_out.add(phone)
            await self.tx.put(schema.opt_outs, [(phone, self.now)])
        else:
            self.state.opted_out -= forms
            await self.tx.execute(
                delete(schema.opt_outs).where(or_(*(schema.opt_outs.c.phone == one for one in forms)))
            )
        await self.tx.execute(update(schema.site).values(opt_out_revision=schema.site.c.opt_out_revision + 1))

    async def save(self) -> None:
        await self.state.save(self.tx, self.now)
        if self._inbox:
            await self.tx.put(schema.inbox, list(self._inbox.values()), replace=False)
            self._inbox.clear()

    async def _resolve(self, id_or_ref: str) -> str:
        for incident in self.state.active():
            if incident.overview.ref == id_or_ref.upper():
                return incident.overview.id
        return await incident_id_for(self.tx, id_or_ref)
