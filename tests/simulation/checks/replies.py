"""What is not certain is put back to its sender, and what a phone is told of where it stands is true."""

import re

from tests.simulation.checks.words import holders, is_applied, is_reported, may_be_set_aside
from tests.simulation.world.messages import QUESTIONS, READ_BACK

_CLAIM = re.compile(r"You are (NOT counted|counted only if needed|counted as (?:coming|standing by)(?: only if)?)")
_REF = re.compile(r"\b[A-Z]\d{2,}\b")
_SAID_YES = re.compile(r"You said yes to (\w+)")
HARMLESS = ("nod", "receipt", "near_yes", "automatic", "acknowledge", "all_well", "need_help")
MOST_TO_A_MACHINE = 2  # a question, and once more what stands


def check(checker):
    word = checker.word
    if word and word.text:
        applied = [ledger for ledger in checker.active if any(map(is_applied, ledger.called))]
        checker.require(len(applied) <= 1, "One text answered in several incidents", *applied)
        for ledger in checker.active:
            for standing in holders(ledger, word):
                _follow_text(checker, ledger, standing, word)
    for ledger in checker.active:
        for standing in ledger.called:
            _doubt_is_true(checker, ledger, standing)
            _is_written_to(checker, ledger, standing)
    for message in checker.sent:
        _agrees_with_the_board(checker, message)
        if message.kind in (*QUESTIONS, READ_BACK) and message.arrives:
            _is_no_conversation(checker, message)


def _is_theirs(checker, standing, word):
    """On a shared phone, only a yes that rests on that phone is certain to be the one that a text is about."""
    if checker.world.roster.at(word.phone) == [standing.person]:
        return True
    return standing.said_yes and standing.word.phone == word.phone and not standing.is_vouched_for


def _follow_text(checker, ledger, standing, word):
    view, before, about = standing.view, standing.before, (ledger, standing, repr(word.text))
    if is_applied(standing):
        is_new = word.meaning == "nod" and before.state not in ("coming", "arrived")
        if is_new or (word.manner == "reasoned" and before.counts):
            ledger.notes["write", standing] = (word, (READ_BACK,))
    elif view.doubt and (not before.doubt or view.doubt.text.endswith(word.text)):  # not so a call for help, say
        standing.doubted_by = word
    if is_applied(standing) or not standing.was_called or not _is_theirs(checker, standing, word):
        return
    if before.counts and word.meaning in HARMLESS and not before.doubt and not word.eta:
        checker.require(view.counts, "A harmless text stopped someone counting", *about)
    if word.at < standing.called_at or (standing.word and word.order < standing.word.order):
        return
    if may_be_set_aside(ledger, standing, word):
        return
    if view.status_at != before.status_at:
        ledger.notes["status at", standing] = checker.world.now
    if is_reported(ledger, standing, word) and ledger.notes.get(("status at", standing)) == checker.world.now:
        may_report = before.state == "arrived" or ledger.incident.has_status_calls
        checker.require(may_report, "An answer was taken for a report", *about)
        if word.manner and word.meaning in ("declined", "report", "question", "gibberish"):
            return
    if before.counts:
        _may_undo_a_yes(checker, ledger, standing, word)
    is_awaited = standing.word is None and before.state == "waiting" and not ledger.incident.has_status_calls
    is_for_here = word.quoted is ledger.incident or len(checker.world.incidents) == 1
    if is_awaited and is_for_here and word.manner and word.meaning not in ("need_help", "automatic"):
        checker.require(word.manner in ("unclear", "machine"), "A plain answer was not taken", *about)
        if not (word.meaning in ("nod", "receipt") and checker.has_acknowledged):
            _is_put_back(checker, ledger, standing, word)


def _may_undo_a_yes(checker, ledger, standing, word):
    quoted = checker.ledgers.get(word.quoted)
    is_called_there = quoted and quoted is not ledger and any(holders(quoted, word))
    withdraws = word.meaning == "declined" and not is_called_there and (word.manner or quoted is not ledger)
    is_for_here = quoted is ledger or (not quoted and not ledger.incident.drill)
    if not (withdraws or (word.meaning in ("question", "report", "gibberish") and is_for_here)):
        return
    if ledger.incident.drill and quoted is not ledger and len(checker.active) > 1 and not standing.view.doubt:
        return  # it went to another, and a drill misleads nobody
    at_once = withdraws and word.manner == "unclear"
    until = checker.world.now + (0 if at_once else ledger.plan.confirm_within)
    standing.counts_until = min(until, standing.counts_until or until)
    _is_put_back(checker, ledger, standing, word)
    if word.meaning == "question" and not standing.before.doubt:
        checker.require(standing.view.counts, "A question stopped someone counting at once", ledger, standing)


def _is_put_back(checker, ledger, standing, word):
    is_shown = any(alarm.person == standing.view.id for alarm in ledger.alarms("unclear_reply"))
    fault = "An uncertain text leaves no doubt on the board"
    checker.require(standing.view.doubt and is_shown, fault, ledger, standing, repr(word.text))
    if not standing.before.doubt:
        ledger.notes["write", standing] = (word, QUESTIONS)


def _doubt_is_true(checker, ledger, standing):
    view, word, about = standing.view, checker.word, (ledger, standing)
    checker.require(standing.doubted_by or not view.doubt, "In doubt, though their latest word was plain", *about)
    if view.doubt and not standing.before.doubt and word:
        # A no from a shared handset is put to another holder on one of their own.
        is_shared_no = word.meaning in ("declined", "limited") and len(checker.world.roster.at(word.phone)) > 1
        theirs = (standing.word and standing.word.phone, standing.person.phone) if is_shared_no else ()
        own = next((one for one in theirs if standing.said_yes and one and one != word.phone), None)
        checker.questions_due.update({word.phone, own or word.phone})
    if standing.doubted_by and not view.doubt:
        # Only their no to another incident shows that the text was about that one, and they must hear what stands.
        if standing.counts_until and view.counts and word and word.meaning == "declined":
            standing.counts_until, ledger.notes["write", standing] = None, (word, (READ_BACK,))
        standing.doubted_by = None
    if standing.counts_until and view.counts:
        fault = "Counted after a withdrawal, or an unclear text that nobody confirmed"
        checker.owe(fault, *about, since=standing.counts_until, within=0, sending=False)


def _is_written_to(checker, ledger, standing):
    if not (owed := ledger.notes.get(("write", standing))):
        return
    word, kinds = owed
    since = (one for one in checker.world.network.messages if one.step >= word.step and one.kind in kinds)
    voices = standing.person.voices
    phones = (word.phone, *voices, standing.word and standing.word.phone)
    is_tried = any(one.address in phones and one.is_final for one in since)
    is_moot = (kinds is QUESTIONS and not standing.view.doubt) or (word.phone and word.phone not in voices)
    if is_tried or is_moot or not voices or checker.world.up_since > word.at:  # it may have expired
        del ledger.notes["write", standing]
    else:
        checker.owe(f"A text is not put back to its sender by {' or '.join(kinds)}", ledger, standing, repr(word.text))


def _agrees_with_the_board(checker, message):
    def views(ref, *phones):
        ledger = next((one for one in checker.ledgers.values() if one.incident.ref == ref), None)
        theirs = [one for one in ledger.called if any(map(one.has_had, (message.address, *phones)))] if ledger else []
        is_timed = bool(checker.did("step clock")) or not (checker.word or checker.act)  # a time may just have run out
        return [view for one in theirs for view in (one.view, one.before)[: 1 + is_timed]]

    for line in message.text.splitlines() if message.incident else ():
        if claim := _CLAIM.search(line):
            ref = found[0] if (found := _REF.search(line)) and message.kind in QUESTIONS else message.incident.ref
            is_true = any(_bears_out(view, claim[1]) for view in views(ref))
            checker.require(is_true, "A phone is told what the board does not say", message)
        if claim := _SAID_YES.search(line):
            phones = (voice for key in message.people for voice in checker.world.roster.people[key].voices)
            is_true = any(view.answer in ("coming", "arrived") for view in views(claim[1], *phones))
            checker.require(is_true, "A phone is told of a yes that it never gave", message)


def _bears_out(view, claim):
    if claim.startswith("counted as"):
        is_their_order = ("standing by" in claim) == (view.order == "stand-by")
        return (
            view.post and is_their_order and claim.endswith("only if") == bool(view.doubt and view.doubt.counts_until)
        )
    return not view.counts and (claim == "NOT counted" or view.answer == "limited")


def _is_no_conversation(checker, message):
    world = checker.world
    sent = [one for one in world.network.messages if one.address == message.address and one.arrives]
    if sum(one.key == message.key for one in sent if one.step <= message.step) == 1:
        checker.totals["read-backs" if message.kind == READ_BACK else "questions"] += 1
    asked = {one.key for one in sent if one.kind in QUESTIONS}
    checker.require(len(asked) <= checker.questions_due[message.address], "A second question is open", message)
    if message.address in world.people.machines:
        unprompted = (one for one in sent if one.step > checker.explained_in and one.incident is message.incident)
        turns = {one.key for one in unprompted if one.kind in (*QUESTIONS, READ_BACK)}
        checker.require(len(turns) <= MOST_TO_A_MACHINE, "A machine keeps a conversation going", message)
