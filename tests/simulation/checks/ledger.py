"""What the checker remembers of an incident: which places are open since when, and each person's latest word."""

from dataclasses import dataclass, field

from tests.simulation.checks.words import hear
from tests.simulation.world.callouts import is_stronger
from tests.simulation.world.incidents import YES
from tests.simulation.world.plans import RELAYED

ROUNDING = 0.001  # of the board's times


@dataclass(eq=False)
class Place:
    """A role that is called."""

    role: str
    called_in: int  # the step
    restarted_at: float  # when `within` certainly began anew
    disturbed_at: float  # the last time that it may have
    view: object
    before: object
    opened_at: float | None = None
    relayed: bool = False

    @property
    def is_open(self):
        return self.view.have < self.view.need


@dataclass(eq=False)
class Standing:
    """One person in one incident, from when they were last called, or asked something else."""

    person: object
    called_at: float
    called_in: int
    view: object
    before: object
    messages: list  # all in this incident, also from before a release
    is_called: bool = True
    was_called: bool = False  # before this step
    roles_since: dict = field(default_factory=dict)
    last_called_in: int = 0
    word: object = None
    yes_since: float = 0
    is_vouched_for: bool = False  # a coordinator entered their yes by name
    eta_word: object = None  # the word whose ETA stands
    eta_accepted: bool = False
    accepted_until: float = 0  # a coordinator will wait this long for them, so also for a sooner ETA
    taken: bool = False  # a later yes to another live incident certainly replaced their word
    perhaps_taken: bool = False
    overdue_at: float | None = None  # since their latest word
    was_overdue: bool = False
    must_check_in: bool = False  # or they stop counting
    was_held: bool = False  # by a live incident, at some time during this drill
    doubted_by: object = None  # the latest text that was put back to them, until they settle it
    counts_until: float | None = None  # unless they confirm
    asked_anew_in: int | None = None  # the step in which a stronger order or a relief made their answer void
    is_new: bool = False  # that happened in this step
    recast_in: int = 0  # the step in which all their roles were replaced by others
    has_refused: bool = False  # an earlier question
    was_posted_to_wait: bool = False  # they have held a post that stands by
    handed_at: float | None = None  # when an operator gave them a post that stands by
    is_relieved: bool = False  # released with no operator's order
    is_moved: bool = False  # perhaps, in this step
    moved: tuple = (0, 0)  # the time and step at which they may last have been sent elsewhere

    @property
    def said_yes(self):
        return self.word is not None and self.word.meaning in YES

    @property
    def expected_at(self):
        return self.eta_word and self.eta_word.at + self.eta_word.eta

    def has_had(self, address):
        """Now, or earlier in this incident."""
        now = (*self.person.addresses, self.word and self.word.phone)
        return address in now or any(one.address == address for one in self.messages)

    def sent(self, kinds, since=0):
        """Since that step, and since they were last called."""
        since = max(since, self.called_in)
        return [one for one in self.messages if one.step >= since and one.kind in kinds]

    def __str__(self):
        return self.person.name


def _is_anothers(world, phone, person):
    """Then what it said for this person may have been meant for the other."""
    return phone and phone not in person.voices and world.roster.at(phone)


def _wording(role):
    return role.order, role.text, role.go_to


class Ledger:
    def __init__(self, checker, incident):
        self.checker, self.world, self.incident, self.plan = checker, checker.world, incident, incident.plan
        self.places, self.standings = {}, {}
        self.tasks = {}  # by role, as `orders` works them out
        self.read_at = self.world.now  # when the plan's rules were last read
        self.sent_home, self.by_hand = set(), set()  # of (person, role)
        self.moved = (0, 0)  # the time and step of the last change of location
        self.changed_in = 0
        self.ended_in = None
        self.notes = {}  # for the checks' own use

    def __str__(self):
        return self.incident.ref

    @property
    def called(self):
        return [standing for standing in self.standings.values() if standing.is_called]

    @property
    def open_places(self):
        return [place for place in self.places.values() if place.is_open and place.role != RELAYED]

    def alarms(self, kind):
        return [alarm for alarm in self.incident.view.alarms if alarm.kind == kind]

    def asked_for(self, standing):
        """Their roles, less those that are only informed."""
        return [view.role for view in self.incident.view.roles if view.role in standing.view.roles and view.need]

    def time_of(self, shown):
        """A time on the board, in the world's."""
        return shown and shown.timestamp() + self.world.now - self.world.clock.time

    def is_outgoing(self, view):
        ends_at = self.time_of(view.shift_ends_at)
        return bool(ends_at) and ends_at - self.plan.notice(view.post) <= self.world.now + ROUNDING

    def is_spared(self, standing, role):
        """They were standing by, and this role that goes was filled without them."""
        place = self.places.get(role)
        return bool(place) and is_stronger(place.view.order, standing.before.order) and place.before.state == "filled"

    def is_kept_waiting(self, standing, role):
        """An operator handed them a post that stands by, although this role was short."""
        place, view = self.places.get(role), standing.view
        if not (place and place.opened_at and standing.handed_at and view.post):
            return False
        return is_stronger(place.view.order, view.order) and place.opened_at <= standing.handed_at

    def rivals(self, person):
        """Their standings in other live incidents that are active."""
        others = (one for one in self.checker.active if one is not self and not one.incident.drill)
        return [(one, theirs) for one in others if (theirs := one.standings.get(person.id)) and theirs.is_called]

    def is_busy(self, person):
        """Another live incident may have them or their phone, or their phone has said yes here for someone else."""
        sharers = self.world.roster.sharers(person)
        here = (self.standings.get(one.id) for one in sharers if one is not person)
        there = (theirs for one in sharers for _, theirs in self.rivals(one))
        return any(one and one.is_called and one.said_yes for one in (*here, *there))

    def follow(self):
        checker, incident = self.checker, self.incident
        if not incident.active and self.ended_in is None:
            self.ended_in = self.world.step
        if change := checker.did("change", incident):
            if change["before"] != incident.situation:
                self.changed_in = self.world.step
            if change["before"]["location"] != incident.situation["location"]:
                self.moved = (self.world.now, self.world.step)
        if checker.did("amend", incident).get("is_news"):
            self.changed_in = self.world.step
        self._follow_places()
        self._follow_people()
        for message in checker.sent:
            for key in message.people if message.incident is incident else ():
                if key in self.standings:
                    self.standings[key].messages.append(message)
                    is_held = self.standings[key].view.committed_to and not incident.drill
                    message.is_aside |= bool(is_held) and message.kind in ("UPDATE", "YOUR POST") and not message.place
        if checker.word and incident.active:
            hear(self, checker.word)

    def _follow_places(self):
        now, incident, act = self.world.now, self.incident, self.checker.act
        views = {view.role: view for view in incident.view.roles if view.state != "released" and incident.active}
        self.places = {role: place for role, place in self.places.items() if role in views}
        for role, view in views.items():
            if role not in self.places:
                self.places[role] = Place(role, self.world.step, now, now, view, view)
            place = self.places[role]
            place.before, place.view = place.view, view
            if role == RELAYED and _wording(view) != _wording(place.before):
                place.relayed, place.disturbed_at = False, now
            if place.is_open and place.before.state == "filled" and view.have < place.before.have:
                place.restarted_at = now
            ordered = act and act.incident is incident and act.name in ("change", "call again", "hand over", "add role")
            is_new = (view.order, view.need, view.relief) != (
                place.before.order,
                place.before.need,
                place.before.relief,
            )
            if ordered or is_new or view.have < place.before.have:
                place.disturbed_at = now
            place.opened_at = (place.opened_at or now) if place.is_open else None

    def _follow_people(self):
        world = self.world
        for view in self.incident.view.people:
            standing, is_called = self.standings.get(view.id), view.state != "released" and self.incident.active
            # A change may release someone, and call them as a reserve for another role.
            is_afresh = standing and standing.word and not view.answer and not standing.roles_since.keys() & view.roles
            is_afresh = is_afresh or (
                standing and standing.word and not view.answer and self._is_called_back_as_aid(view.roles)
            )
            if standing is None or (is_called and (is_afresh or not standing.is_called)):
                person, messages = world.roster.people[view.id], standing.messages if standing else []
                standing = self.standings[view.id] = Standing(person, world.now, world.step, view, view, messages)
                standing.moved = self.moved
            elif is_called and self._is_asked_anew(standing, view):
                fresh = Standing(standing.person, world.now, world.step, standing.view, view, standing.messages)
                fresh.was_called, fresh.asked_anew_in, fresh.was_held = True, world.step, standing.was_held
                fresh.has_refused = standing.has_refused or standing.view.answer in ("declined", "limited")
                standing = self.standings[view.id] = fresh
            else:
                standing.was_called = standing.is_called
            standing.before, standing.view, standing.is_called = standing.view, view, is_called
            standing.is_new = standing.asked_anew_in == world.step
            standing.recast_in = standing.recast_in if set(view.roles) & set(standing.before.roles) else world.step
            self._follow_order(standing)
            has_changed = view.roles != standing.before.roles or any(
                place.view.order != place.before.order for place in self.places.values() if place.role in view.roles
            )
            if standing.said_yes and has_changed and self.is_busy(standing.person):
                standing.perhaps_taken = True  # a concurrent role let both stand, and a further role may not
            if standing.word and not view.answer and _is_anothers(world, standing.word.phone, standing.person):
                standing.word = standing.eta_word = None
                standing.taken = False  # there is no yes left to have been replaced
            standing.was_held |= self.incident.drill and bool(view.committed_to)
            standing.last_called_in = world.step if is_called else standing.last_called_in
            standing.roles_since = {role: standing.roles_since.get(role, world.now) for role in view.roles}

    def _is_called_back_as_aid(self, roles):
        """A change may release a role, and cause the shortage that calls it again."""
        places = [self.places[role] for role in roles if role in self.places]
        is_aid = any(place.view.mutual_aid and not place.before.mutual_aid for place in places)
        return is_aid and self.checker.did("change", self.incident)

    def _is_asked_anew(self, standing, view):
        """Then no earlier answer may count."""
        before, checker = standing.view, self.checker
        if is_stronger(view.order, before.order):
            return True
        if view.answer or view.order == "inform":
            return False
        if view.relieves_at != before.relieves_at:
            return not (checker.did("step clock") and view.relieves_at and before.relieves_at)
        sharers = [one for one in self.called if standing.word and one.has_had(standing.word.phone or "")]
        if checker.word and standing.said_yes and any(is_stronger(one.view.order, view.order) for one in sharers):
            return True  # their phone has spoken under that order
        if before.answer and any(
            is_stronger(self.places[r].view.order, self.places[r].before.order) for r in view.roles
        ):
            return True  # they were given a post that stands by, and mutual aid at once made it go
        # An operator's act may give them a weaker order, and so leave a role short that needs them to go after all.
        has_weaker = any(is_stronger(view.order, self.places[role].view.order) for role in view.roles)
        return has_weaker and before.answer and checker.act and checker.act.incident is self.incident

    def _follow_order(self, standing):
        view, before, world, act = standing.view, standing.before, self.world, self.checker.act
        if view.order == "inform":
            standing.word = standing.eta_word = standing.doubted_by = standing.counts_until = None
            standing.taken = standing.perhaps_taken = False
        if self.checker.did("hand over", self.incident) and self.checker.word.speaker == view.id:
            standing.handed_at = world.now if view.order == "stand-by" else None
        if view.order != "go":
            standing.overdue_at, standing.must_check_in = None, False
        bound_for = {self.places[role].view.go_to for role in view.roles if role in self.places}
        was_bound_for = {self.places[role].before.go_to for role in before.roles if role in self.places}
        is_same = (view.post, view.order, view.roles) == (before.post, before.order, before.roles)
        is_same &= all(
            self.places[role].view.go_to == self.places[role].before.go_to for role in view.roles if role in self.places
        )
        may_differ = len(bound_for | was_bound_for) > 1 or not set(before.roles) <= self.places.keys()
        standing.is_moved = standing.said_yes and may_differ and not is_same
        if self.moved[1] == world.step or standing.is_moved:
            standing.moved = (world.now, world.step)
        if standing.was_called and not standing.is_called and self.incident.active:
            by_order = act and act.name in ("release person", "hand over") and act.details["person"] == view.id
            kept = (role for role in before.roles if role in self.places and not self._is_called_back_as_aid([role]))
            standing.is_relieved = not by_order and any(not self.is_spared(standing, role) for role in kept)
            if standing.is_relieved:
                self.sent_home |= {(view.id, role) for role in self.plan.roles}
