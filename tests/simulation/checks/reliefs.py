"""A relief is sought in time, or somebody is woken. The holder stays until one is there, and nobody is called early."""

from tests.simulation.checks.punctuality import GRACE
from tests.simulation.checks.seating import could_be_asked, post_of
from tests.simulation.world.messages import CALLS


def check(checker):
    for ledger in checker.active:
        for standing in ledger.called:
            _shift_is_true(checker, ledger, standing)
        for place in ledger.places.values():
            if ledger.plan.shift(place.role) and place.view.order == "go":
                _is_sought(checker, ledger, place)
                _is_handed_over(checker, ledger, place)
            else:
                checker.require(
                    not place.view.relief, "A relief is sought for a role with no shifts", ledger, place.role
                )
        for standing in ledger.standings.values():
            _is_let_go_rightly(checker, ledger, standing)


def _shift_is_true(checker, ledger, standing):
    view, now, about = standing.view, checker.world.now, (ledger, standing)
    post, ends_at = post_of(view), ledger.time_of(view.shift_ends_at)
    if not (post and view.order == "go" and (shift := ledger.plan.shift(post))):
        checker.require(not ends_at, "Someone has a shift that they do not work", *about)
    elif standing.word:
        # It begins no later than they were last expected, reported or given the post, and no sooner than their yes.
        latest = ledger.notes.get(("on duty by", standing), 0)
        if post != post_of(standing.before) or standing.word.step == checker.world.step:
            latest = ledger.notes["on duty by", standing] = max(latest, now, standing.expected_at or 0)
        is_true = ends_at and standing.called_at - 1 <= ends_at - shift <= latest + 1
        checker.require(is_true, "A shift ends at the wrong time", *about)
    if view.relieves_at and standing.asked_anew_in in (None, checker.world.step) and not standing.before.relieves_at:
        is_due = any(
            ledger.is_outgoing(one.view) or ledger.is_outgoing(one.before) for one in ledger.standings.values()
        )
        checker.require(is_due, "A relief is called too soon", *about)
    checker.require(not (view.relieves_at and view.counts), "A relief counts before taking over", *about)


def _is_sought(checker, ledger, place):
    role, relief, about = place.role, place.view.relief, (ledger, place.role)
    theirs = [one for one in ledger.called if one.view.post == role]
    for standing in theirs:
        checker.require(standing.said_yes, "A relief is shown without a yes", *about, standing)
    staying = sum(not ledger.is_outgoing(one.view) for one in theirs)
    is_lacking = not place.is_open and staying < place.view.need
    checker.require(is_lacking == (relief in ("calling", "unfilled")), "A relief is sought at the wrong time", *about)
    checker.totals["reliefs sought"] += is_lacking and place.before.relief not in ("calling", "unfilled")
    if not is_lacking:
        ledger.notes.pop(("sought for", place), None)
        return
    # One search goes on while its time moves with each yes, and does not ask again those who have refused during it.
    ends_at = ledger.time_of(place.view.relief_at) or checker.world.now
    ends_at = ledger.notes["sought for", place] = min(ends_at, ledger.notes.get(("sought for", place), ends_at))
    if not any(alarm.role == role for alarm in ledger.alarms("role_unfilled")):
        checker.require(relief == "calling", "No relief is found, and no alarm says so", *about)
        patience = 2 * ledger.plan.length(role)  # a newcomer is given time too
        checker.owe("A relief is sought without end", *about, place.disturbed_at, staying, within=patience)
    mid_shift = place.view.relief_at.timestamp() + ledger.plan.shift(role) / 2 if place.view.relief_at else 0
    for person, _ in could_be_asked(ledger, role, mid_shift) if relief == "unfilled" else ():
        standing = ledger.standings.get(person.id)
        if standing and standing.is_called and standing.view.order == "stand-by" and standing.view.state != "declined":
            continue
        if not (standing and standing.is_called and role in standing.view.roles):
            checker.owe("No relief is found, and someone on the roster is not called", *about, person.name)
        elif standing.view.roles == [role] and not standing.said_yes:
            is_asked = standing.word or any(one.is_final for one in standing.sent(CALLS))
            is_lately = max(
                standing.called_at, standing.word.at if standing.word else 0
            ) >= ends_at - ledger.plan.notice(role)
            if not (is_asked and (standing.view.relieves_at or is_lately)):
                checker.owe("No relief is found, and someone is not asked to be one", *about, standing)


def _is_handed_over(checker, ledger, place):
    role, now = place.role, checker.world.now
    is_shown = any(one.role == role for kind in ("handover_overdue", "role_unfilled") for one in ledger.alarms(kind))
    for standing in (one for one in ledger.called if one.view.post == role):
        view, about = standing.view, (ledger, role, standing)
        if view.relieves_at and view.state == "arrived":
            since = ledger.time_of(view.relieves_at)
            checker.owe("A relief is there and due, and has not taken over", *about, since=since, sending=False)
        if view.relieves_at and place.is_open and place.view.have == 0:
            checker.owe("A place is empty, and its relief is not asked to come now", *about)
        if view.shift_ends_at and not is_shown:
            since = ledger.time_of(view.shift_ends_at) + GRACE + ledger.plan.confirm_within
            checker.owe("A shift is long over, and no alarm says so", *about, since=since, sending=False)
        if standing.before.relieves_at and view.counts and not checker.did("hand over"):
            checker.totals["reliefs who took over"] += 1
            is_due = ledger.time_of(standing.before.relieves_at) <= now + 1 or place.before.have >= place.view.have
            checker.require(is_due or view.state == "arrived", "A relief counts for now on a yes for later", *about)


def _is_let_go_rightly(checker, ledger, standing):
    if not standing.is_relieved or standing.last_called_in != checker.world.step - 1:
        return
    post, about = standing.before.post, (ledger, standing)
    checker.require(post and ledger.plan.shift(post), "Someone is released by nobody", *about)
    if place := ledger.places.get(post):
        holds_up = place.view.have >= min(place.view.need, place.before.have)
        is_manned = place.view.present >= min(place.view.need, place.before.present)
        by_a_yes = not checker.act and (not checker.word or checker.word.meaning in ("coming", "arrived"))
        checker.require((holds_up and is_manned) or not by_a_yes, "A holder is sent home unrelieved", *about)
