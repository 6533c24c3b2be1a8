"""The duties that each role has at the present stage, and ticking them off."""

import hashlib
from collections.abc import Iterable
from typing import NamedTuple

from config.refusals import Conflict, Invalid
from config.sentences import sentence
from policies.plan.free_text import folded
from policies.state.incident import Incident, Moment
from policies.state.responder import Responder
from policies.state.tick import Tick
from rosters.mentions import named


class Duty(NamedTuple):
    role: str
    text: str
    tick: Tick | None

    @property
    def id(self) -> str:
        """A digest of the role and the text, so that a page from an earlier stage cannot tick another duty."""
        return hashlib.blake2s(f"{self.role} {self.text}".encode(), digest_size=5).hexdigest()


def duties_of(incident: Incident, roles: Iterable[str]) -> list[Duty]:
    ticks, stage = {(one.role, one.text): one for one in incident.overview.ticks}, incident.overview.situation.stage
    listed = ((role, text) for role in roles for text in incident.plan.roles[role].duties.get(stage, ()))
    return [Duty(*key, ticks.get(key)) for key in dict.fromkeys(listed)]


def tick_for(incident: Incident, moment: Moment, role: str, duty: str, done: bool) -> None:
    """Ticks or unticks a duty on a coordinator's word. `duty` is its id or its text."""
    incident.require_active()
    role = incident.called(role).role
    duties = duties_of(incident, [role])
    found = [one for one in duties if duty in (one.id, one.text)]
    if not (found := found or [one for one in duties if folded(one.text) == folded(duty)]):
        reason = sentence("{role} has no duty {duty} at this stage", role=incident.label(role), duty=repr(duty[:80]))
        raise Invalid("duty", reason, [one.text for one in duties])
    _mark(incident, moment, found[0], done)


def tick_own(incident: Incident, moment: Moment, responder: Responder, duty_id: str, done: bool) -> None:
    incident.require_active()
    duty = next((one for one in duties_of(incident, responder.roles) if one.id == duty_id), None)
    if duty is None:
        raise Conflict(sentence("{name} has no such duty at this stage", name=named(responder.person)))
    _mark(incident, moment, duty, done)


def _mark(incident: Incident, moment: Moment, duty: Duty, done: bool) -> None:
    """A second tick leaves the first one's name and time."""
    if done == (duty.tick is not None):
        return
    if duty.tick:
        incident.overview.ticks.remove(duty.tick)
        words = sentence("{role}, not done after all: {duty}", role=incident.label(duty.role), duty=duty.text)
    else:
        incident.overview.ticks.append(Tick(duty.role, duty.text, moment.actor, moment.now))
        words = sentence("{role}, done: {duty}", role=incident.label(duty.role), duty=duty.text)
    incident.log(moment, "duty", words, moment.actor)
