"""The signed links that let a responder answer in one incident, or follow its meetings, without signing in."""

import base64
import hmac
import re

from config.languages import Language
from config.refusals import NotFound, Refusal
from config.sentences import sentence
from dispatcher.engine.unit_of_work import UnitOfWork
from policies.state.incident import Incident
from policies.state.responder import Responder

LINK_OUTLIVES_INCIDENT_BY = 86400

_FEED = "m"  # in place of a responder's number: a link to the meetings alone
_LINK = re.compile(r"([0-9a-f]{12})([0-9]{1,7}|m)-([A-Za-z0-9]{22})")


class LinkExpired(Refusal):
    def __init__(self, language: Language) -> None:
        super().__init__(sentence("This link has expired"))
        self.language = language


def link_token(incident: Incident, responder: Responder) -> str:
    person = responder.person
    return _signed(incident, str(responder.number), person.tenure, person.link_serial, responder.link_serial)


def feed_token(incident: Incident) -> str:
    return _signed(incident, _FEED, incident.overview.feed_serial)


async def link_holder(work: UnitOfWork, token: str) -> tuple[Incident, Responder]:
    incident, subject = await _verified(work, token)
    if subject == _FEED:
        raise NotFound(sentence("This link is not valid"))
    responder = incident.muster[int(subject)]
    _check_age(work, incident, responder.person.language)
    return incident, responder


async def feed_incident(work: UnitOfWork, token: str) -> Incident:
    incident, _ = await _verified(work, token)
    _check_age(work, incident)
    return incident


def with_serials(claim: str, *serials: int) -> bytes:
    """What is signed, so that raising a serial ends a link. Links from before there were serials have only zeros."""
    return (f"{claim} {' '.join(map(str, serials))}" if any(serials) else claim).encode()


def _signed(incident: Incident, subject: str, *serials: int) -> str:
    signature = hmac.digest(incident.overview.secret.encode(), with_serials(subject, *serials), "sha256")
    # Letters and digits only: mail programs leave a final dash out of a link.
    return f"{incident.overview.id}{subject}-{base64.b64encode(signature, b'xy')[:22].decode()}"


async def _verified(work: UnitOfWork, token: str) -> tuple[Incident, str]:
    match = _LINK.fullmatch(token)
    incident = match and await work.state.find(work.tx, match[1])
    if match and incident and hmac.compare_digest(token, _present_token(work, incident, match[2])):
        return incident, match[2]
    raise NotFound(sentence("This link is not valid"))


def _present_token(work: UnitOfWork, incident: Incident, subject: str) -> str:
    """Empty if there is none."""
    if subject == _FEED:
        return feed_token(incident)
    if int(subject) >= len(incident.muster.everyone):
        return ""
    responder = incident.muster[int(subject)]
    listed = work.state.roster.listed(responder.person)  # it may have a revocation that the incident has not followed
    return "" if listed and listed.link_serial != responder.person.link_serial else link_token(incident, responder)


def _check_age(work: UnitOfWork, incident: Incident, language: Language | None = None) -> None:
    if work.now > (incident.overview.stood_down_at or work.now) + LINK_OUTLIVES_INCIDENT_BY:
        raise LinkExpired(language or incident.plan.language)
