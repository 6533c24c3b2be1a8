"""Promise 1: someone who is overdue is asked once and shown, and an ETA that is too late raises an alarm."""

from tests.simulation.checks.seating import LONGEST_ETA, latest_start, offered, post_of

GRACE = 600  # past their own ETA
HANDING_OVER = 10  # the longest that a provider takes to accept the message from which `within` runs


def check(checker):
    word = checker.word
    for ledger in checker.active:
        # A status ends their silence too, and a new place gives them time anew.
        is_status = word and word.may_be_a_status
        overdue = {alarm.person for alarm in ledger.alarms("responder_overdue")}
        for standing in ledger.called:
            if (is_status or standing.moved[1] == checker.world.step) and standing.person.id not in overdue:
                standing.overdue_at = None
            if standing.person.id in overdue and standing.overdue_at is None:
                _became_overdue(checker, ledger, standing)
            if standing.said_yes:
                _late_eta_is_shown(checker, ledger, standing)
                is_on_the_way = (standing.view.state, standing.view.order) == ("coming", "go")
                if (post := post_of(standing.view)) in standing.roles_since and is_on_the_way:
                    _is_chased(checker, ledger, standing, post)


def _became_overdue(checker, ledger, standing):
    limits = [(since, ledger.plan.within(role)) for role, since in standing.roles_since.items()]
    dues = [since + within for since, within in limits if within not in (None, "any")]
    dues += [standing.expected_at + GRACE] if standing.eta_word else []
    handover = ledger.notes.get(("handover", standing)) or ledger.time_of(standing.view.relieves_at)
    dues += [handover + GRACE - 1] if handover else []
    checker.require(standing.view.order == "go", "Someone who stands by is overdue", ledger, standing)
    is_due = standing.said_yes and standing.view.state != "arrived" and any(due <= checker.world.now for due in dues)
    checker.require(is_due, "Shown as overdue too soon", ledger, standing)
    standing.overdue_at, standing.was_overdue = checker.world.now, True
    standing.must_check_in = any(ledger.plan.roles[role].get("check_in") for role in standing.view.roles)


def _is_chased(checker, ledger, standing, post):
    about, within = (ledger, standing), ledger.plan.within(post)
    if standing.overdue_at is not None:
        asked = [one for one in standing.sent(("OVERDUE",)) if one.is_final]
        if standing.person.addresses and not asked:
            checker.owe("Someone overdue is not asked", *about)
        if ledger.plan.roles[post].get("check_in"):
            standing.must_check_in = True
            checker.owe("Overdue and silent, yet counted", *about, within=ledger.plan.confirm_within + 3)
    elif not standing.was_overdue and standing.word.order > standing.moved:
        dues = []
        if within not in (None, "any"):  # a yes that comes when that has passed is given as long again
            is_late = standing.word.at >= standing.roles_since[post] + within
            dues.append(max(latest_start(ledger, standing, post), standing.word.at * is_late) + within)
        # An ETA that had passed before the place changed was for the old one.
        dues += [standing.expected_at + GRACE] if standing.eta_word and standing.expected_at > standing.moved[0] else []
        if dues and standing.word.at < min(dues) and not standing.eta_accepted:
            checker.owe("Someone overdue is not shown", *about, since=min(dues), within=HANDING_OVER, sending=False)


def _late_eta_is_shown(checker, ledger, standing):
    word = standing.word
    is_late = word is checker.word and (word.eta or 0) > LONGEST_ETA and standing.view.not_counted == "late"
    roles = [ledger.places[role] for role in offered(ledger, standing)]
    if is_late and any(place.is_open and ledger.plan.within(place.role) is None for place in roles):
        is_shown = any(alarm.person == standing.person.id for alarm in ledger.alarms("late_eta"))
        checker.require(is_shown, "An ETA of over 90 minutes raised no alarm", ledger, standing)
