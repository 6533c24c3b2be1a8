"""A mail that answers none of ours. Anyone can write any sender, so it is never an answer; but it may call for help."""

import re
from collections.abc import Sequence

from channels.provider import MailReply
from channels.replies.keywords import NO_KEYWORDS
from channels.replies.mail_text import own_words
from channels.replies.mail_tokens import TOKEN
from channels.replies.reading import refs_in
from config.channels import CHANNELS, MAIL
from dispatcher.commands.calls_for_help import help_person, help_stranger
from dispatcher.commands.incoming_texts import LONGEST_TEXT, read_from, stranger_reader
from dispatcher.engine.unit_of_work import UnitOfWork
from policies.attention import strangers
from policies.exchange.reply import Reading, Reply
from policies.plan.free_text import operator_text
from policies.replies.attribution import attribute, is_on_scene, likeliest
from policies.replies.other_addresses import take_fresh_mail
from policies.replies.senders import Sender, senders_by_mail
from policies.state.incident import Incident
from rosters.mail_addresses import is_same_mailbox
from rosters.person import Person

LONGEST_FROM_A_STRANGER = 300  # characters

_SUBJECT_PREFIXES = re.compile(r"^((re|sv|aw|vs|fwd?|wg): *)+", re.IGNORECASE)
_LINK = re.compile(r"https?:|www\.", re.IGNORECASE)


async def receive_fresh_mail(work: UnitOfWork, input_id: str, mail: MailReply, address: str) -> None:
    people = _people_at(work, address)
    if not people and mail.is_from_a_list:
        return
    read = await stranger_reader(work, [], work.now, NO_KEYWORDS)
    # A subject with a token is our own, and may describe an emergency.
    subject = "" if TOKEN.search(mail.subject) else _SUBJECT_PREFIXES.sub("", mail.subject)
    body = own_words(mail.text, "", people[0].name if people else "", read)
    parts = [operator_text(part[: LONGEST_TEXT + 1], limit=4 * LONGEST_TEXT) for part in (subject, body) if part]
    text = "\n".join(parts)
    named = [one for one in work.state.active() if one.overview.ref in refs_in(text)]
    if people:
        about = await _from_the_roster(work, people, parts or [""], named)
    elif len(text) > LONGEST_FROM_A_STRANGER or _LINK.search(text):
        return
    elif any(read(part).meaning == "need_help" for part in parts):
        about = await help_stranger(work, address, text, wakes=bool(named))
    elif about := [work.edit(one) for one in named if one.live]:
        strangers.note_text(about, work.moment, address, text)
    else:
        return
    work.keep(input_id, MAIL, address, text, next(iter(about), None))


def _people_at(work: UnitOfWork, address: str) -> list[Person]:
    """Those who are out come first. They may have left the roster since they were called."""
    out = (one.person for incident in work.state.active() for one in incident.muster.everyone if one.attends)
    people = (*out, *work.state.roster.at_address(address))
    return list({one.id: one for one in people if is_same_mailbox(address, one.email)}.values())


async def _from_the_roster(
    work: UnitOfWork, people: Sequence[Person], parts: list[str], named: list[Incident]
) -> list[Incident]:
    """Returns the incidents that it concerns. Nothing tells who wrote from a shared address, so each is asked."""
    text, about = "\n".join(parts), []
    given_at = work.now  # by a mailbox's slow clock, a withdrawal would seem older than the yes
    for person in people:
        known = senders_by_mail(work.state.incidents.values(), person)
        reading = await _gravest_reading(work, known, parts, named, given_at)
        if reading.meaning == "need_help":
            involved = [(one.incident, one.responder) for one in known]
            words = f"{person.email}: {text}" if people[1:] else text
            return await help_person(work, person, involved, CHANNELS[MAIL].name, words)
        reply = Reply(text, given_at, reading)
        meant = attribute([one for one in known if one.incident.active], named, reply, work.now)
        for sender in (*meant.certain, *meant.possible):
            work.edit(sender.incident).log(work.moment, "reply", text, person)
            about.append(sender.incident)
        take_fresh_mail(meant, work.moment_of(person), reply)
    return about


async def _gravest_reading(
    work: UnitOfWork, known: list[Sender], parts: list[str], named: list[Incident], given_at: float
) -> Reading:
    """The subject and the text are read apart, since either may be the whole message."""
    if sender := likeliest(known, named):
        readings = [read_from(sender, known, part, named, given_at, NO_KEYWORDS) for part in parts]
    else:
        readings = list(map(await stranger_reader(work, [], given_at, NO_KEYWORDS), parts))
    theirs = (reading.from_someone(is_on_scene(known, named)) for reading in reversed(readings))
    return max(theirs, key=lambda reading: (reading.meaning == "need_help", reading.may_withdraw))
