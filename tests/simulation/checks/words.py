"""Whose word it is, and what it replaces."""

from dataclasses import replace

from tests.simulation.world.callouts import is_stronger
from tests.simulation.world.incidents import YES
from tests.simulation.world.messages import BRIEFINGS

ANSWERS = (*YES, "declined", "limited")
CLOCK_SLACK = 2  # seconds


def holders(ledger, word):
    """Those called whom a text may speak for."""
    return [one for one in ledger.called if one.person.id == word.speaker or one.has_had(word.phone)]


def is_applied(standing):
    view, before = standing.view, standing.before
    is_back = before.not_counted == "elsewhere" and view.taken_from  # by a yes in the same instant as their last
    is_moved = view.answer == "coming" and before.answer in YES and view.answered_at == before.answered_at
    is_moved &= view.expected_at in (None, before.expected_at) and standing.is_moved
    return bool(view.answer and (is_back or standing.is_new or (_shown(view) != _shown(before) and not is_moved)))


def may_be_set_aside(ledger, standing, word):
    """They are asked nothing, or their phone may not have had what they are asked now."""
    if standing.view.order == "inform" or standing.asked_anew_in == ledger.world.step:
        return True
    if not word.phone or (standing.word and not word.call):
        return False
    if word.call and standing.said_yes and word.meaning not in YES:
        return False
    if word.call and word.call.step < standing.recast_in:
        return True
    if word.call:
        is_replaced = standing.asked_anew_in is not None and word.call.step <= standing.asked_anew_in
        return is_replaced or word.call.step < standing.called_in or is_stronger(standing.view.order, word.call.order)
    sent = [one for one in standing.messages if _may_prompt(one, standing, word)]
    if not sent:  # the phone may have had a weaker order for another of its holders
        sent = [one for one in ledger.incident.messages if one.address == word.phone and one.kind in BRIEFINGS][-1:]
        sent = [one for one in sent if is_stronger(standing.view.order, one.order)]
    texts = (one for one in sent if one.channel == "pager" or (one.address == word.phone and one.channel != "voice"))
    had = [one for one in texts if one.arrives and (one.at, one.step) < word.order]
    is_had = had and had[-1].step >= standing.called_in and not is_stronger(standing.view.order, had[-1].order)
    return bool(sent and word.text and not is_had)


def _may_prompt(message, standing, word):
    """A text may answer what any device of theirs was sent."""
    is_theirs = message.channel != "email" and message.address == standing.person.address(message.channel)
    return message.kind in BRIEFINGS and (message.address == word.phone or is_theirs)


def _answers_what_is_asked(ledger, standing, word):
    """A yes counts for an order only once that has left for them."""
    if word.page and word.meaning in YES:
        is_weaker = is_stronger(standing.before.order, word.page.order)
        ledger.checker.require(not is_weaker, "A yes on a page with a weaker order was taken", ledger, standing)
    sent = [one for one in ledger.incident.messages if _may_prompt(one, standing, word)]
    heard = [one for one in sent if one.at <= word.at + CLOCK_SLACK and (one.arrives or one.fate != "deferred")]
    heard = [word.call] if word.call else heard if word.text else []
    is_weaker = any(one.arrives for one in heard) and all(is_stronger(standing.view.order, one.order) for one in heard)
    is_new = word.meaning in YES and not standing.said_yes and is_applied(standing)
    ledger.checker.require(not (is_new and is_weaker), "A yes to a weaker order was taken", ledger, standing)


def hear(ledger, word):
    if word.manner:
        for standing in filter(is_applied, ledger.called):
            _hear_saying(ledger, standing, word)
    elif word.incident is ledger.incident and word.meaning in ANSWERS and not _is_a_report(ledger, word):
        _take(ledger, _speaks_for(ledger, word), word)


def is_reported(ledger, standing, word):
    return any(one.person == standing.view.id and word.text in one.quotes for one in ledger.alarms("status_report"))


def _is_a_report(ledger, word):
    """A 3 from someone on scene is no withdrawal, so a person has to read it."""
    if word.meaning != "limited" or any(map(is_applied, ledger.called)):
        return False
    return any(one.before.state == "arrived" and is_reported(ledger, one, word) for one in holders(ledger, word))


def _hear_saying(ledger, standing, word):
    """The board says where it was taken for an answer. That answer must be what they meant."""
    require, about = ledger.checker.require, (ledger, standing, repr(word.text))
    meant = "coming" if word.meaning == "nod" else word.meaning
    shown = standing.view.answer
    require(standing in holders(ledger, word), "A reply answered for someone else", *about)
    require(word.quoted in (None, ledger.incident), "A reply was applied in an incident that it does not name", *about)
    require(shown == meant or (shown, meant) == ("arrived", "coming"), "A text was taken for what it is not", *about)
    if word.meaning == "nod":
        require(standing.before.answer != "declined", "A mere ok overturned a no", *about)
        require(not standing.before.doubt or standing.view.doubt, "A mere ok settled a doubt", *about)
    if meant in ANSWERS:
        doubt = (standing.doubted_by, standing.counts_until)
        stays_taken = standing.perhaps_taken and standing.before.counts  # in a concurrent role
        _take(ledger, standing, replace(word, meaning=meant))
        if word.meaning == "nod":
            standing.doubted_by, standing.counts_until = doubt
            standing.perhaps_taken |= stays_taken


def _take(ledger, standing, word):
    if standing is None or word.at < standing.called_at or (standing.word and word.order < standing.word.order):
        return
    if not is_applied(standing) and may_be_set_aside(ledger, standing, word):
        return
    _answers_what_is_asked(ledger, standing, word)
    if word.phone:
        ledger.notes["voice", word.phone] = max(word, ledger.notes.get(("voice", word.phone), word), key=_order)
    standing.is_vouched_for = word.meaning in YES and (standing.is_vouched_for or not word.phone)
    if not standing.said_yes:
        standing.yes_since = word.at
    standing.word, standing.overdue_at = word, None
    if not standing.doubted_by or standing.doubted_by.order < word.order:
        standing.doubted_by = standing.counts_until = None
    standing.taken = standing.perhaps_taken = standing.must_check_in = False
    # An ETA that passed while they were not on their way says nothing of when they will come now.
    has_lapsed = standing.eta_word and standing.expected_at <= word.at and standing.before.state not in YES
    if word.eta or has_lapsed or word.meaning in ("declined", "arrived"):
        standing.eta_word = word if word.eta else None
        standing.eta_accepted = bool(word.eta) and standing.expected_at <= standing.accepted_until
    if word.meaning in YES and not ledger.incident.drill:
        _choose_between_incidents(ledger, standing)


def _shown(view):
    return view.answer, view.answered_at, view.expected_at


def _order(word):
    return word.order


def _speaks_for(ledger, word):
    """A shared phone speaks for whichever one of its people the board says."""
    require = ledger.checker.require
    sharers = [person.id for person in ledger.world.roster.at(word.phone)] if word.phone else [word.speaker]
    changed = list(filter(is_applied, ledger.called))
    require(len(changed) <= 1, "One reply answered for several people", ledger, *changed)
    for standing in changed:
        require(standing.person.id in (*sharers, word.speaker), "A reply answered for someone else", ledger, standing)
    called = [one for one in ledger.called if one.person.id in sharers]
    if sharers == [word.speaker]:
        return next(iter(called), None)
    alike = [one for one in called if one.view.answer == word.meaning]
    is_fresh = word.at == ledger.world.now and word.speaker in sharers
    is_fresh = is_fresh and not any(
        one.view.order != "inform" and may_be_set_aside(ledger, one, word) for one in called
    )
    is_fresh = is_fresh and any(one.view.order != "inform" for one in called)
    require(changed or alike or not (called and is_fresh), "A shared phone's reply was lost", ledger, *called)
    return next(iter(changed or [one for one in alike if is_fresh and one.word and one.word.phone]), None)


def _choose_between_incidents(ledger, standing):
    for person in ledger.world.roster.sharers(standing.person):
        for other, theirs in ledger.rivals(person):
            if not theirs.said_yes:
                continue
            pair = ((ledger, standing), (other, theirs))
            binding = [[not one.plan.is_concurrent(role) for role in one.asked_for(whose)] for one, whose in pair]
            earlier = min(standing, theirs, key=lambda one: one.word.order)
            earlier.perhaps_taken |= all(map(any, binding))
            earlier.taken |= all(map(all, binding)) and person is standing.person
