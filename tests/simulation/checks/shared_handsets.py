"""One person never fills two places by answering on a handset that they share. Nobody here signs a text."""

from tests.simulation.world.incidents import YES


def check(checker):
    for ledger in checker.active:
        for standing in ledger.called:
            _follow_their_yes(checker, ledger, standing)
        for standing in ledger.called:
            _is_not_counted_twice(checker, ledger, standing)


def _follow_their_yes(checker, ledger, standing):
    """Notes the shared handset that a yes rests on, unless they were already coming by a word of their own."""
    word = standing.word
    if word is ledger.notes.get(("last word", standing)):
        return
    was_certain = standing.before.state in YES and not ledger.notes.get(("unsigned", standing))
    holders = checker.world.roster.at(word.phone) if word and word.phone else ()
    is_shared = any(one is not standing and one.person in holders for one in ledger.standings.values())
    is_unsigned = is_shared and word.meaning in YES and not was_certain
    ledger.notes["last word", standing], ledger.notes["unsigned", standing] = word, word if is_unsigned else None


def _is_not_counted_twice(checker, ledger, standing):
    if not (word := ledger.notes.get(("unsigned", standing))):
        return
    holders = checker.world.roster.at(word.phone)
    others = [one for one in ledger.called if one is not standing and one.person in holders]
    counted = [one for one in others if one.view.post and one.called_at <= word.at]
    checker.require(not (counted and standing.view.post), "One person may fill two places", ledger, standing, *counted)
    is_new = word is not ledger.notes.get(("put back", standing))
    if counted and standing.view.doubt and is_new:
        standing.doubted_by = standing.doubted_by or word
        ledger.notes["put back", standing] = word
        is_allowed_for = checker.word and checker.word.phone == word.phone and not standing.before.doubt
        checker.questions_due[word.phone] += not is_allowed_for  # `replies` allows for a doubt that this step opened
