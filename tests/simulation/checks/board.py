"""Promise 1: a place is counted only for someone who said yes, is expected in time, and is counted nowhere else."""

from collections import Counter

from tests.simulation.checks.seating import holds_elsewhere, may_be_in_time, most_places, must_count_in, post_of, seats
from tests.simulation.world.incidents import YES
from tests.simulation.world.plans import RELAYED


def check(checker):
    for ledger in checker.active:
        for standing in ledger.called:
            _state_is_their_word(checker, ledger, standing)
            if post := post_of(standing.view):
                _may_count(checker, ledger, standing, post)
        _roles_add_up(checker, ledger)
        _times_are_true(checker, ledger)
        _patches_are_true(checker, ledger)
    _a_phone_is_one_voice(checker)


def _state_is_their_word(checker, ledger, standing):
    view, word, about = standing.view, standing.word, (ledger, standing)
    checker.require(set(view.roles) <= ledger.places.keys(), "Someone holds a role that is not called", *about)
    checker.require(view.state not in YES or standing.said_yes, "Shown as coming without a yes", *about)
    if view.state == "arrived":
        is_there = word and word.meaning == "arrived" and word.order >= ledger.moved
        is_there = is_there or ledger.notes.get(("arrived", standing), (-1,)) >= ledger.moved
        checker.require(is_there, "Shown as arrived at a place that they have not reported from", *about)
        old, new = ledger.places.get(standing.before.post), ledger.places.get(view.post)
        if old and new and standing.before.state == "arrived" and not (word and word.step == checker.world.step):
            checker.require(old.before.go_to == new.view.go_to, "Still shown as arrived, though sent elsewhere", *about)
        if word and word.meaning == "arrived":  # a later yes does not mean that they left
            ledger.notes["arrived", standing] = word.order
    if word and word.meaning == "declined":
        checker.require(view.state == "declined", "A no is not shown", *about)
    elif word and not standing.perhaps_taken and standing.overdue_at is None and not standing.doubted_by:
        checker.require(view.state in (YES if standing.said_yes else ("limited",)), "An answer is not shown", *about)
    if standing.taken and not view.post and (others := holds_elsewhere(ledger, standing.person)):
        says_why = (view.not_counted, view.committed_to) == ("elsewhere", others[0].incident.ref)
        checker.require(says_why, "The board does not say who took someone", *about)
        if checker.word and checker.word.incident is others[0].incident and standing.before.counts:
            theirs = others[0].standings[view.id].view
            losers = [one.incident.ref for one in checker.active if any(map(_was_just_taken, one.called))]
            checker.require(theirs.taken_from in losers, "The board does not say from where", *about)
    if view.state in YES and not view.post:
        checker.require(view.not_counted, "The board does not say why someone is not counted", *about)


def _was_just_taken(standing):
    """One yes may take a person from one incident, and their phone from another."""
    return standing.before.counts and standing.view.not_counted == "elsewhere"


def _may_count(checker, ledger, standing, post):
    about = (ledger, standing, post)
    checker.require(post in standing.view.roles, "Counted in a role that they do not hold", *about)
    checker.require(standing.said_yes, "Counted without a yes as their latest word", *about)
    if standing.said_yes and post in standing.roles_since and post in ledger.places:
        checker.require(may_be_in_time(ledger, standing, post), "Counted though they would be too late", *about)
    if not ledger.incident.drill and not ledger.plan.is_concurrent(post):
        checker.require(not holds_elsewhere(ledger, standing.person), "Counted in two live incidents", *about)
        checker.require(not standing.taken, "Counted after a yes to another live incident", *about)
    if standing.word and not standing.is_vouched_for and (latest := ledger.notes.get(("voice", standing.word.phone))):
        checker.require(latest.meaning in YES, "Counted after their shared phone took its yes back", *about)


def _a_phone_is_one_voice(checker):
    voices = Counter()
    for ledger in checker.active:
        for standing in ledger.called:
            phone = standing.word and not standing.is_vouched_for and standing.word.phone
            if phone and (post := post_of(standing.view)):
                voices[ledger, phone] += 1
                voices["live", phone] += not ledger.incident.drill and not ledger.plan.is_concurrent(post)
    for (where, phone), places in voices.items():
        checker.require(places <= 1, "One phone's yes fills several places", where, phone)


def _roles_add_up(checker, ledger):
    called = ledger.called
    posts = [post_of(one.view) for one in called]
    present = [post_of(one.view) for one in called if one.view.state == "arrived"]
    for role, place in ((role, place) for role, place in ledger.places.items() if place.view.order != "inform"):
        view = place.view
        have = view.need * place.relayed if role == RELAYED else posts.count(role)
        checker.require(view.have == have, "A role's strength is not its people", ledger, role)
        checker.require((view.state == "filled") != place.is_open, "A role's state is not its strength", ledger, role)
        if role != RELAYED:
            checker.require(view.present == present.count(role), "The wrong number is present", ledger, role)
    if ledger.open_places:
        filled = sum(min(posts.count(role), place.view.need) for role, place in ledger.places.items())
        best = most_places([must_count_in(ledger, one) for one in called], seats(ledger))
        checker.require(filled >= best, "More places could be filled by those who said yes", ledger)


def _times_are_true(checker, ledger):
    view, before = ledger.incident.view, ledger.incident.before
    places = [place.view for place in ledger.places.values() if place.role != RELAYED and place.view.order == "go"]
    if view.manned_at and not before.manned_at:
        checker.require(all(one.present >= one.need for one in places), "Manned, though some are not present", ledger)
    if view.promised_at and not before.promised_at:
        checker.require(not ledger.open_places, "All promised, though a place is open", ledger)
    if places and all(one.present >= one.need for one in places) and RELAYED not in ledger.places:
        checker.require(view.manned_at, "All are present, and the board does not say when", ledger)


def _patches_are_true(checker, ledger):
    report = checker.did("patch report", ledger.incident)
    if report:
        ledger.notes["patch", *report["join"]] = report["state"]
    for patch in ledger.incident.view.radio.patches:
        if patch.state == "up" and patch.wanted:
            is_up = ledger.notes.get(("patch", *patch.join)) == "up"
            checker.require(is_up, "A patch is up by no report of its channels", ledger)
