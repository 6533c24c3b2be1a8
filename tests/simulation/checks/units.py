"""A unit is crewed exactly while its roles are filled, shows its latest status, and is at work in one live incident."""

from tests.simulation.world.plans import UNITS

AT_WORK = ("en_route", "on_scene", "displaced")  # the last: on scene at an earlier location


def check(checker):
    for ledger in checker.active:
        _follow(checker, ledger)
    for ledger in checker.active:
        for view in ledger.incident.view.units:
            _crew_is_true(checker, ledger, view)
            status = ledger.notes.get(("unit", view.id))
            shown = "displaced" if view.displaced else view.status
            checker.require(shown == status, "A unit does not show its latest status", ledger, view.id, status)
            has_it = (one.incident.ref for one in _rivals(checker, ledger, view.id))
            checker.require(view.committed_to == next(has_it, None), "The board does not say who has a unit", ledger)


def _rivals(checker, ledger, unit):
    others = (one for one in checker.active if one is not ledger and not one.incident.drill)
    return [one for one in others if one.notes.get(("unit", unit)) in AT_WORK]


def _follow(checker, ledger):
    if report := checker.did("unit status", ledger.incident):
        ledger.notes["unit", report["unit"]] = report["status"]
        if report["status"] in AT_WORK and not ledger.incident.drill:
            for other in _rivals(checker, ledger, report["unit"]):
                other.notes["unit", report["unit"]] = "checked_out"
    for unit in UNITS if ledger.moved[1] == checker.world.step else ():
        if ledger.notes.get(("unit", unit)) == "on_scene":
            ledger.notes["unit", unit] = "displaced"


def _crew_is_true(checker, ledger, view):
    places = [ledger.places.get(role) for role in UNITS[view.id]]
    is_crewed = all(place and place.view.order != "inform" and not place.is_open for place in places)
    checker.require(view.crewed == is_crewed, "A unit's crew is not its roles' strength", ledger, view.id)
    if is_crewed:
        order = "go" if all(place.view.order == "go" for place in places) else "stand-by"
        checker.require(view.order == order, "A unit is shown with an order that its crew lacks", ledger, view.id)
