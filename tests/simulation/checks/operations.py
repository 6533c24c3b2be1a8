"""What operators do to people takes effect. A refusal or a restart changes nothing."""


def check(checker):
    for ledger in checker.ledgers.values():
        incident = ledger.incident
        checker.require((incident.view.status == "active") == incident.active, "The status is wrong", ledger)
        checker.require(not ledger.alarms("internal_error"), "A timed step failed", ledger)
        if incident.active and (checker.did("refused") or checker.did("restart").get("down_for") == 0):
            is_same = _lasting(incident.view) == _lasting(incident.before)
            checker.require(is_same, "A refusal or a restart changed the board", ledger)
        if incident.active:
            if checker.act and checker.act.incident is incident:
                _follow(checker, ledger, checker.act.name, checker.act.details)
        elif checker.act and checker.act.incident is incident and ledger.ended_in < checker.world.step:
            allowed = ("refused", "check out", "acknowledge", "ring back", "patch report", "unit status")
            checker.require(checker.act.name in allowed, "A finished incident took an order", ledger)


def _lasting(view):
    """Less what it says of providers, which a daemon that starts has yet to judge."""
    alarms = (vars(alarm) for alarm in view.alarms if alarm.kind != "provider_down")
    return vars(view) | {"alarms": [one | {"text": one["text"].partition(". The provider")[0]} for one in alarms]}


def _must_be_taken(standing, details):
    """From a page that asks what is asked now, or that withdraws a yes."""
    if not (page := details.get("page")):
        return False
    withdraws = standing.view.answer in ("coming", "arrived") and details["meaning"] != "coming"
    return withdraws or (page.order == standing.view.order and not (page.handover or standing.view.relieves_at))


def _follow(checker, ledger, name, details):
    standing = ledger.standings.get(details.get("person"))
    match name:
        case "release person":
            ledger.sent_home |= {(standing.person.id, role) for role in standing.before.roles}
            checker.require(not standing.view.counts, "Someone who was sent home still counts", ledger, standing)
        case "add person":
            ledger.by_hand.add((details["person"], details["role"]))
            checker.require(details["role"] in standing.view.roles, "An added person lacks the role", ledger, standing)
        case "hand over":
            ledger.by_hand.add((details["word"].speaker, details["role"]))
            ledger.sent_home.add((details["person"], details["role"]))
            successor = ledger.standings[details["word"].speaker]  # the operator has chosen them, late or not
            successor.eta_accepted, successor.accepted_until = True, successor.expected_at or 0
            place = ledger.places[details["role"]]
            is_kept = successor.view.answer or place.view.order != place.before.order
            checker.require(is_kept, "A handover is undone at once", ledger, successor)
        case "accept eta":
            standing.eta_accepted, standing.accepted_until = True, standing.expected_at or 0
        case "refused":
            is_answer = details["request"] == "answer" or (standing and _must_be_taken(standing, details))
            is_called = is_answer and standing and standing.is_called
            is_called = is_called and standing.view.order != "inform"
            checker.require(not is_called, "An answer for someone who is called was refused", ledger, standing)
            checker.require(details["request"] not in ("change", "stand down"), "An order was refused", ledger)
