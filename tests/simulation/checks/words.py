"""Whose word it is, and what it replaces."""

from dataclasses import replace

from tests.simulation.world.incidents import YES

ANSWERS = (*YES, "declined", "limited")


def holders(ledger, word):
    """Those called whom a text may speak for."""
    return [one for one in ledger.called if one.person.id == word.speaker or one.has_had(word.phone)]


def is_applied(standing):
    view, before = standing.view, standing.before
    is_back = before.not_counted == "elsewhere" and view.taken_from  # by a yes in the same instant as their last
    return bool(view.answer and (is_back or _shown(view) != _shown(before)))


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
    require(changed or alike or not (called and is_fresh), "A shared phone's reply was lost", ledger, *called)
    return next(iter(changed or [one for one in alike if is_fresh and one.word and one.word.phone]), None)


def _choose_between_incidents(ledger, standing):
    phone = standing.person.phone
    for person in {standing.person: None, **dict.fromkeys(ledger.world.roster.at(phone) if phone else ())}:
        for other, theirs in ledger.rivals(person):
            if not theirs.said_yes:
                continue
            pair = ((ledger, standing), (other, theirs))
            binding = [[not one.plan.is_concurrent(role) for role in whose.view.roles] for one, whose in pair]
            earlier = min(standing, theirs, key=lambda one: one.word.order)
            earlier.perhaps_taken |= all(map(any, binding))
            earlier.taken |= all(map(all, binding)) and person is standing.person
