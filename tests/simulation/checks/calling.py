"""Promise 2: while a place is open, someone who could fill it is being asked, or there is an alarm."""

from tests.simulation.checks.seating import (
    could_be_asked,
    may_be_in_time,
    most_places,
    must_count_in,
    offered,
    post_of,
    seats,
    was_asked,
)
from tests.simulation.world.callouts import is_stronger
from tests.simulation.world.messages import CALLS
from tests.simulation.world.plans import LONGEST_WAIT, RELAYED, is_worse

LONGEST_SILENCE = 2 * LONGEST_WAIT + 5  # a wait, and one more if its messages were slow to leave
WHOLE_LADDER = 5 * LONGEST_WAIT


def check(checker):
    for ledger in checker.active:
        alarmed = {alarm.role for alarm in ledger.alarms("role_unfilled")}
        for role, place in ledger.places.items():
            state = place.view.state
            climb = place.view.relief if place.view.relief in ("calling", "unfilled") else state
            is_true = climb == "calling" or (role in alarmed) == (climb == "unfilled")
            checker.require(is_true, "A role's alarm is not its state", ledger, role)
            is_raised = is_stronger(place.view.order, place.before.order)
            if (is_raised or place.called_in == checker.world.step) and role != RELAYED:
                _first_step_is_whole(checker, ledger, role)
        for place in ledger.open_places:
            if place.role not in alarmed:
                _is_not_quiet(checker, ledger, place)
            _restarts(checker, ledger, place)
            _the_let_go_are_asked(checker, ledger, place)
            if place.view.state == "unfilled":
                _everyone_is_asked(checker, ledger, place.role)
        _the_due_are_asked(checker, ledger)
        _the_silent_are_rung(checker, ledger)
        _reserves_come_when_hope_is_short(checker, ledger)


def _first_step_is_whole(checker, ledger, role):
    for person, tier in could_be_asked(ledger, role):
        if tier == 1:
            standing = ledger.standings.get(person.id)
            has_it = standing and standing.is_called and role in standing.view.roles
            checker.require(has_it, "Someone in the first tier is not called", ledger, role, person.name)
            if has_it and any(map(person.address, ledger.plan.ladder(role)[0]["channels"])):
                ledger.notes["due", standing] = (role, 0, True)
                ledger.notes["ring", standing] = (ledger.places[role], 0)


def _restarts(checker, ledger, place):
    change, again = checker.did("change", ledger.incident), checker.did("call again", ledger.incident)
    upgraded = change and is_worse(change["before"], ledger.incident.situation) and place.before.state == "unfilled"
    if place.called_in < checker.world.step and (upgraded or again.get("role") == place.role):
        place.restarted_at = checker.world.now
        for person, tier in could_be_asked(ledger, place.role):
            standing = ledger.standings.get(person.id)
            if tier == 1 and person.devices and standing and standing.is_called and not standing.word:
                # One that a provider has yet to accept asks them after the order, too.
                in_flight = [one.step for one in standing.sent(CALLS)[-1:] if not one.is_final]
                ledger.notes["due", standing] = (place.role, min([*in_flight, checker.world.step]), False)
                ledger.notes["ring", standing] = (place, checker.world.step)


def _the_due_are_asked(checker, ledger):
    for standing in ledger.called:
        if due := ledger.notes.get(("due", standing)):
            role, since, even_if_filled = due
            is_wanted = role in standing.view.roles and (even_if_filled or ledger.places[role].is_open)
            is_tried = any(one.is_final for one in standing.sent(CALLS, since))
            if standing.word or is_tried or not is_wanted or not standing.person.tiers:
                del ledger.notes["due", standing]
            elif not ledger.is_busy(standing.person):
                checker.owe("Someone who is due to be asked is not", ledger, role, standing)


def _the_silent_are_rung(checker, ledger):
    for standing in ledger.called:
        if ring := ledger.notes.get(("ring", standing)):
            place, since = ring
            is_rung = any(one.channel == "voice" for one in standing.sent(CALLS, since))
            is_due = (standing.person, 1) in could_be_asked(ledger, place.role) and place in ledger.open_places
            has_own_phone = len(checker.world.roster.at(standing.person.phone)) == 1 and standing.person.phone
            if standing.word or is_rung or standing.view.relieves_at or not (is_due and has_own_phone):
                del ledger.notes["ring", standing]
            elif "voice" in ledger.plan.channels(place.role, 1):
                checker.owe("Someone silent is not rung", ledger, place.role, standing, within=LONGEST_SILENCE)


def _is_not_quiet(checker, ledger, place):
    asked = (one.at for standing in ledger.called for one in standing.messages[-4:] if one.asks)
    theirs = [standing for standing in ledger.called if place.role in standing.view.roles]
    if not any(standing.said_yes for standing in theirs):  # or a reserve for another role might free one
        asked = (one.at for standing in theirs for one in standing.messages if one.asks)
    since = max(place.opened_at, max(asked, default=0))
    # A step whose messages they have all had already still gives them its time.
    patience = max(ledger.plan.length(place.role), LONGEST_SILENCE)
    checker.owe("A place is open, and nobody is asked or told", ledger, place.role, since=since, within=patience)


def _everyone_is_asked(checker, ledger, role):
    for person, _ in could_be_asked(ledger, role):
        standing = ledger.standings.get(person.id)
        if not (standing and standing.is_called and role in standing.view.roles):
            checker.owe("Unfilled, and someone on today's roster is not called", ledger, role, person.name)
        elif not standing.word and not was_asked(standing) and not (standing.was_held and standing.sent(CALLS)):
            checker.owe("Unfilled, and someone is not asked at their present address", ledger, role, standing)
        elif _is_held_back(ledger, standing, role):
            checker.owe("Unfilled, and someone is left with a weaker order or a later time", ledger, role, standing)
        elif standing.view.state == "limited" and not _is_told_of_the_need(standing):
            checker.owe('Unfilled, and "only if needed" is not told that they are', ledger, role, standing)
    for standing in (one for one in ledger.called if role in one.view.roles):
        if (post := post_of(standing.view)) and post != role and role in must_count_in(ledger, standing):
            for person, _ in could_be_asked(ledger, post):
                if person.id not in ledger.standings:
                    fault = "Unfilled, and a reserve who would free someone is not called"
                    checker.owe(fault, ledger, role, person.name, within=WHOLE_LADDER)


def _is_held_back(ledger, standing, role):
    """They might come now, and have only been asked to stand by, or to take over later."""
    view = standing.view
    is_for_later = view.relieves_at and ledger.time_of(view.relieves_at) > ledger.world.now
    is_for_later = (
        is_for_later and not (standing.word or standing.has_refused) and ledger.places[role].view.order == "go"
    )
    return is_for_later or (view.counts and is_stronger(ledger.places[role].view.order, view.order))


def _is_told_of_the_need(standing, since=0):
    return any(one.kind == "YOU ARE NEEDED" or "You are needed" in one.text for one in standing.sent(CALLS, since))


def _the_let_go_are_asked(checker, ledger, place):
    for standing in ledger.called:
        is_let_go = standing.taken and standing.person.voices and not ledger.is_busy(standing.person)
        if not is_let_go or place.role not in standing.view.roles:
            continue
        key, world = standing.person.id, checker.world
        holds_it = key in world.roster.tiers(place.role, world.clock.time) or (key, place.role) in ledger.by_hand
        if holds_it and not _is_told_of_the_need(standing, standing.word.step):
            checker.owe("Let go by another incident, and not asked again", ledger, place.role, standing)


def _hope_for(ledger, standing):
    view = standing.view
    if view.state in ("declined", "unreachable"):
        return []
    is_free = not view.committed_to or (ledger.incident.drill and standing.said_yes)
    roles = [
        role
        for role in (offered(ledger, standing) if standing.said_yes else view.roles)
        if is_free or ledger.plan.is_concurrent(role)
    ]
    return [role for role in roles if not standing.said_yes or may_be_in_time(ledger, standing, role)]


def _reserves_come_when_hope_is_short(checker, ledger):
    climbing = [place.role for place in ledger.open_places if place.view.state == "calling"]
    reserves = [
        (role, person)
        for role in climbing
        for person, _ in could_be_asked(ledger, role)
        if person.id not in ledger.standings
    ]
    if reserves:
        hopes = [_hope_for(ledger, one) for one in ledger.called]
        hope = most_places(hopes, seats(ledger))
        for role, person in reserves:
            if most_places([*hopes, [role]], seats(ledger)) > hope:
                checker.owe("Too few may still answer, and a reserve is not called", ledger, role, person.name)
