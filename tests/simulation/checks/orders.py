"""Each role has the order, place and need that the plan and the operators gave it. Mutual aid comes when it is due."""

from dataclasses import dataclass, field

from tests.simulation.world.callouts import RELAYED, Directive, destination, directive_of, holds, is_stronger
from tests.simulation.world.plans import is_worse


@dataclass
class Task:
    """Where the manual leaves room there are several directives, until the board shows which stands."""

    directives: set
    need: int
    called_at: float
    ordered_at: float
    aid: list = field(default_factory=list)  # the rules that have called it
    aided_by: list = field(default_factory=list)  # and those that its present shortage has set off
    by_hand: bool = False

    @property
    def order(self):
        return next(iter(self.directives)).order


def check(checker):
    for ledger in checker.active:
        if (act := checker.act) and act.incident is ledger.incident:
            _follow(ledger, act.name, act.details)
        _follow_shortages(ledger)
        _board_agrees(checker, ledger)


def _follow(ledger, name, details):
    match name:
        case "activate":
            for role, rules in _rules(ledger, ledger.incident.situation, ledger.world.now).items():
                _call(ledger, role, rules)
        case "change" if details["before"] != ledger.incident.situation:
            _change(ledger, details["before"])
        case "add role":
            _set_by_hand(ledger, **details)
        case "release role":
            del ledger.tasks[details["role"]]
        case "confirm relay":
            ledger.places[RELAYED].relayed = True


def _rules(ledger, situation, at):
    """By role. One that is called keeps the rules of the hours in which it was called and got its order."""
    found = {}
    for rule in ledger.plan.rules:
        for role in rule["roles"]:
            task = ledger.tasks.get(role)
            if "short" in rule["when"]:
                applies = task and rule in task.aid
            else:
                times = (at, task.called_at, task.ordered_at) if task else (at,)
                applies = any(holds(rule, situation, ledger.world.on_the_clock(time)) for time in times)
            if applies:
                found.setdefault(role, []).append(rule)
    return found


def _call(ledger, role, rules):
    directive = directive_of(rules) if rules else Directive()
    ledger.tasks[role] = Task({directive}, ledger.plan.need(role, rules), ledger.world.now, ledger.world.now)
    for pairs in (ledger.sent_home, ledger.by_hand):
        pairs -= {pair for pair in pairs if pair[1] == role}
    return ledger.tasks[role]


def _give(ledger, role, directives, need):
    task = ledger.tasks[role]
    before, task.directives = task.order, directives
    task.need = 0 if task.order == "inform" else need
    if task.order != before:
        task.ordered_at, task.by_hand = ledger.world.now, False
        task.aided_by = [] if is_stronger(task.order, before) else task.aided_by


def _change(ledger, before):
    after, now = ledger.incident.situation, ledger.world.now
    matched, matches, upgrade = (
        _rules(ledger, before, ledger.read_at),
        _rules(ledger, after, now),
        is_worse(before, after),
    )
    kept, ledger.read_at = set(ledger.tasks), now
    for role, rules in matches.items():
        if role in kept:
            _change_task(ledger, role, matched.get(role), rules, upgrade)
        elif upgrade or role not in matched:
            _call(ledger, role, rules)
    for role in () if upgrade else matched.keys() - matches.keys():
        ledger.tasks.pop(role, None)
    for standing in ledger.standings.values():
        if standing.was_called and (roles := set(standing.before.roles) & kept & ledger.tasks.keys()):
            lost = (role for role in roles - set(standing.view.roles) if not ledger.is_spared(standing, role))
            has_them = standing.is_relieved or not any(lost)  # a lower need may end a shift, which `reliefs` checks
            ledger.checker.require(has_them, "A change took a role from someone", ledger, standing)


def _change_task(ledger, role, old_rules, rules, upgrade):
    task, plan = ledger.tasks[role], ledger.plan
    old, new, need = old_rules and directive_of(old_rules), directive_of(rules), plan.need(role, rules)
    if old and plan.need(role, old_rules) == need:
        need = task.need or need
    if upgrade or not old:
        need, is_given = max(need, task.need), is_stronger(new.order, task.order)
    else:
        need, is_given = need or task.need, new.order != old.order
    if is_given and new.order != task.order:
        directives = {new}
    elif new.order != task.order or new == old:
        directives = task.directives
    else:
        directives = {new} | (task.directives if task.by_hand else set())
    _give(ledger, role, directives, need)


def _set_by_hand(ledger, role, need, order=None, text=None, go_to=None):
    """With no place given, a new order takes one that the plan gives the role."""
    rules = _rules(ledger, ledger.incident.situation, ledger.world.now).get(role, [])
    is_new, own = role not in ledger.tasks, [rule for rule in ledger.plan.rules if role in rule["roles"]]
    task = _call(ledger, role, rules) if is_new else ledger.tasks[role]
    directives = task.directives
    if (order := order or task.order) != task.order or (is_new and not rules):
        places = {rule.get("go_to", "") for rule in own if rule.get("order", "go") == order}
        directives = {Directive(order, "", place) for place in {"", *places}}
    directives = {one._replace(text=text or one.text, go_to=go_to or one.go_to) for one in directives}
    usual = ledger.plan.need(role, [rule for rule in rules if rule.get("order") != "inform"])
    _give(ledger, role, directives, need or task.need or usual)
    task.by_hand = True


def _follow_shortages(ledger):
    for role, task in ledger.tasks.items():
        if role in ledger.places and ledger.places[role].view.state == "filled":
            task.aided_by = []
    unfilled = [role for role, place in ledger.places.items() if place.view.state == "unfilled"]
    for rule in ledger.plan.rules:
        short = [
            ledger.tasks[role] for role in rule["when"].get("short", ()) if role in unfilled and role in ledger.tasks
        ]
        short = [task for task in short if rule not in task.aided_by]
        if short and holds(rule, ledger.incident.situation, ledger.world.clock.time):
            ledger.checker.totals["calls for mutual aid"] += 1
            for task in short:
                task.aided_by.append(rule)
            for role in rule["roles"]:
                _aid(ledger, role, rule)


def _aid(ledger, role, rule):
    if not (task := ledger.tasks.get(role)):
        _call(ledger, role, [rule]).aid.append(rule)
        return
    task.aid.append(rule)
    rules = _rules(ledger, ledger.incident.situation, ledger.read_at)[role]
    new = directive_of(rules)
    stands = task.directives if task.by_hand and new.order == task.order else set()
    _give(ledger, role, {new} | stands, max(task.need, ledger.plan.need(role, rules)))


def _board_agrees(checker, ledger):
    incident = ledger.incident
    checker.require(incident.view.places == incident.places, "The wrong places are shown", ledger, incident.view.places)
    due = {role: (task.order, task.need, bool(task.aid)) for role, task in ledger.tasks.items()}
    shown = {role: (one.view.order, one.view.need, one.view.mutual_aid) for role, one in ledger.places.items()}
    checker.require(shown == due, "The wrong roles, orders, needs or mutual aid", ledger, shown, due)
    for role, task in ledger.tasks.items() if shown == due else ():
        view = ledger.places[role].view
        places = {one: destination(one, incident.places) for one in task.directives}
        fit = {one for one in task.directives if (one.text, places[one]) == (view.text, view.go_to)}
        checker.require(fit, "A role has the wrong text or place", ledger, role, view.text, view.go_to)
        task.directives = fit or task.directives
