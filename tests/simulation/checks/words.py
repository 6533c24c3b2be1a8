"""Whose word it is, and what it replaces."""

from tests.simulation.world.incidents import YES

ANSWERS = (*YES, "declined", "limited")


def hear(ledger, word):
    if word.meaning not in ANSWERS:
        return
    standing = _speaks_for(ledger, word)
    if standing is None or word.at < standing.called_at or (standing.word and word.order < standing.word.order):
        return
    if word.phone:
        ledger.notes["voice", word.phone] = max(word, ledger.notes.get(("voice", word.phone), word), key=_order)
    standing.is_vouched_for = word.meaning in YES and (standing.is_vouched_for or not word.phone)
    if not standing.said_yes:
        standing.yes_since = word.at
    standing.word, standing.overdue_at = word, None
    standing.taken = standing.perhaps_taken = standing.must_check_in = False
    # An ETA that passed while they were not on their way says nothing of when they will come now.
    has_lapsed = standing.eta_word and standing.expected_at <= word.at and standing.before.state not in YES
    if word.eta or has_lapsed or word.meaning in ("declined", "arrived"):
        standing.eta_word, standing.eta_accepted = (word if word.eta else None), False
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
    changed = [one for one in ledger.called if one.view.answer and _shown(one.view) != _shown(one.before)]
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
