"""The command for a reply by mail. Its token says whose it is, and it is then read and applied like a text."""

from channels.provider import MailReply
from channels.replies.keywords import NO_KEYWORDS
from channels.replies.mail_text import own_words
from channels.replies.reading import refs_in
from config.channels import CHANNELS
from dispatcher.access.reply_tokens import message_named
from dispatcher.commands.calls_for_help import help_person
from dispatcher.commands.fresh_mails import receive_fresh_mail
from dispatcher.commands.incoming_texts import LONGEST_TEXT, read_from
from dispatcher.engine.clock_steps import by_our_clock
from dispatcher.engine.unit_of_work import UnitOfWork
from policies.exchange.reply import Reading, Reply
from policies.people.answers import CLOCK_SLACK
from policies.plan.free_text import operator_text
from policies.replies import text_replies
from policies.replies.attribution import attribute, is_on_scene, likeliest
from policies.replies.other_addresses import take_from_other_address
from policies.replies.senders import Sender, mail_senders
from policies.state.incident import Incident
from policies.state.message import Message
from rosters.mail_addresses import is_same_mailbox

LONGEST_ADDRESS = 254


async def receive_mail(work: UnitOfWork, provider: str, mail: MailReply) -> None:
    input_id = f"{provider} {mail.id}"
    if await work.has_seen(input_id):
        return
    work.bring_up_to_date()
    address = operator_text(mail.sender[:LONGEST_ADDRESS])
    if not (found := await message_named(work, mail.tokens)):
        await receive_fresh_mail(work, input_id, mail, address)
        return
    incident, message = found
    known = mail_senders(work.state.incidents.values(), incident, message)
    holder = next(one for one in known if one.incident is incident)
    given_at = _given_at(work, mail, message)
    text = _words(mail, message, holder, given_at)
    named = _incidents_meant(known, incident, message, text)
    reading = read_from(likeliest(known, named) or holder, known, text, named, given_at, NO_KEYWORDS)
    is_theirs = is_same_mailbox(address, holder.handset)
    shown = text if is_theirs else f"{address}: {text}"
    reply = Reply(shown, given_at, reading.from_someone(is_on_scene(known, named)))
    if reading.meaning == "need_help":
        involved, by = [(one.incident, one.responder) for one in known], CHANNELS[message.channel].name
        person = work.state.roster.listed(holder.responder.person) or holder.responder.person
        await help_person(work, person, involved, by, "" if shown == "9" else shown)
    else:
        meant = attribute(known, named, reply, work.now)
        for sender in (*meant.certain, *meant.possible):
            work.edit(sender.incident).log(
                work.moment, "reply", shown, holder.responder.person if is_theirs else address
            )
        apply = text_replies.apply_reply if is_theirs else take_from_other_address
        apply(meant, work.moment_of(holder.responder.person), reply)
    work.keep(input_id, message.channel, address, text, incident)


def _words(mail: MailReply, message: Message, holder: Sender, given_at: float) -> str:
    def read(line: str) -> Reading:
        return read_from(holder, [holder], line, [holder.incident], given_at, NO_KEYWORDS)

    # One character over the limit tells the reader that there is more, which makes it unclear.
    words = own_words(mail.text, message.text, holder.responder.person.name, read)[: LONGEST_TEXT + 1]
    return operator_text(words, limit=4 * LONGEST_TEXT)


def _incidents_meant(known: list[Sender], incident: Incident, message: Message, text: str) -> list[Incident]:
    """A reply is about its mail's incident, unless that mail asked which of several they mean."""
    if message.kind != "which":
        return [incident]
    return [one.incident for one in known if one.incident.overview.ref in refs_in(text)]


def _given_at(work: UnitOfWork, mail: MailReply, message: Message) -> float:
    """The sender's clock is believed only between our mail's leaving and the reply's arrival."""
    left_at, arrived_at = message.first_tried_at or 0, by_our_clock(work, mail.arrived_at)
    if arrived_at < left_at - CLOCK_SLACK:  # the mailbox's clock is wrong
        arrived_at = work.now
    written_at = by_our_clock(work, mail.written_at)
    return max(left_at, written_at if left_at - CLOCK_SLACK <= written_at <= arrived_at else arrived_at)
