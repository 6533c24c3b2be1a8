"""Revoking responders' links."""

from msgspec.structs import replace

from config.sentences import sentence
from dispatcher.engine.unit_of_work import UnitOfWork
from dispatcher.store.log_chain import audit
from dispatcher.store.roster import store_difference
from policies.people.roster_changes import renew_link
from policies.state.incident import Incident
from rosters.editing import change_person
from rosters.person import Person


async def revoke_links(work: UnitOfWork, person: Person) -> Person:
    """Ends all of a person's links. Active incidents send new ones as they follow the roster."""
    difference = change_person(person, work.state.roster.people)
    difference.amend([replace(person, link_serial=person.link_serial + 1)])
    await store_difference(work.tx, difference)
    await audit(work.tx, work.now, work.actor, "roster", sentence("Revoked the links of {id}", id=person.id))
    await work.state.refresh_roster(work.tx)
    return work.state.roster.people[person.id]


async def revoke_in_incident(work: UnitOfWork, incident: Incident, person_id: str | None) -> None:
    """Ends one person's link to an incident, whether or not they are on the roster; or else that of its meetings."""
    ref = incident.overview.ref
    if person_id is None:
        incident.overview.feed_serial += 1
        words = sentence("Revoked the link to the meetings of {ref}", ref=ref)
    else:
        responder = incident.muster.find(person_id) or incident.responder(person_id)
        responder.link_serial += 1
        renew_link(incident, work.moment, responder)
        words = sentence("Revoked the link of {id} to {ref}", id=person_id, ref=ref)
    incident.log(work.moment, "roster", words, work.actor)
    await audit(work.tx, work.now, work.actor, "roster", words)
