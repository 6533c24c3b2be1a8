"""The link to a person's standing page, which belongs to no incident."""

import hmac
import re

from config.languages import Language
from config.refusals import NotFound
from config.sentences import sentence
from dispatcher.access.links import LinkExpired, with_serials
from dispatcher.engine.unit_of_work import UnitOfWork
from rosters.person import Person

LASTS_DAYS = 366

_DAY = 86400
_LINK = re.compile(r"me-((?:[0-9a-f]{2})+)-([0-9]{1,6})-[0-9a-f]{32}")


def standing_token(work: UnitOfWork, person: Person) -> tuple[str, float]:
    """Returns the token of the person's link, and when it expires."""
    last_day = int(work.now // _DAY) + LASTS_DAYS
    return _signed(work.state.secret, person, last_day), last_day * _DAY


async def standing_holder(work: UnitOfWork, token: str) -> Person:
    match = _LINK.fullmatch(token)
    person = match and work.state.roster.people.get(bytes.fromhex(match[1]).decode(errors="replace"))
    if not (match and person and hmac.compare_digest(token, _signed(work.state.secret, person, int(match[2])))):
        raise NotFound(sentence("This link is not valid"))
    if work.now >= int(match[2]) * _DAY:
        raise LinkExpired(await language_of(work, person))
    return person


async def language_of(work: UnitOfWork, person: Person) -> Language:
    plan = await work.state.plans.home_of(work.tx, person)
    return person.language or (plan.language if plan else "en")


def _signed(secret: str, person: Person, last_day: int) -> str:
    claim = f"me-{person.id.encode().hex()}-{last_day}"
    signed = with_serials(claim, person.tenure, person.link_serial)
    return f"{claim}-{hmac.digest(secret.encode(), signed, 'sha256')[:16].hex()}"
