"""What the checker remembers of an incident: which places are open since when, and each person's latest word."""

from dataclasses import dataclass, field

from tests.simulation.checks.words import hear
from tests.simulation.world.incidents import YES
from tests.simulation.world.plans import RELAYED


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
    """One person in one incident, from when they were last called."""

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

    @property
    def said_yes(self):
        return self.word is not None and self.word.meaning in YES

    @property
    def expected_at(self):
        return self.eta_word and self.eta_word.at + self.eta_word.eta

    def has_had(self, address):
        """Now, or earlier in this incident."""
        now = (self.person.phone, self.person.email, self.word and self.word.phone)
        return address in now or any(one.address == address for one in self.messages)

    def sent(self, kinds, since=0):
        """Since that step, and since they were last called."""
        since = max(since, self.called_in)
        return [one for one in self.messages if one.step >= since and one.kind in kinds]

    def __str__(self):
        return self.person.name


def _is_anothers(world, phone, person):
    """Then what it said for this person may have been meant for the other."""
    return phone and phone != person.phone and world.roster.at(phone)


class Ledger:
    def __init__(self, checker, incident):
        self.checker, self.world, self.incident, self.plan = checker, checker.world, incident, incident.plan
        self.places, self.standings = {}, {}
        self.needs = {}  # by what was ordered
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

    def rivals(self, person):
        """Their standings in other live incidents that are active."""
        others = (one for one in self.checker.active if one is not self and not one.incident.drill)
        return [(one, theirs) for one in others if (theirs := one.standings.get(person.id)) and theirs.is_called]

    def is_busy(self, person):
        """Another live incident may have them or their phone, or their phone has said yes here for someone else."""
        sharers = self.world.roster.at(person.phone) if person.phone else [person]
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
        self._follow_places()
        self._follow_people()
        for message in checker.sent:
            for key in message.people if message.incident is incident else ():
                if key in self.standings:
                    self.standings[key].messages.append(message)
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
            if place.is_open and place.before.state == "filled" and view.have < place.before.have:
                place.restarted_at = now
            ordered = act and act.incident is incident and act.name in ("change", "call again", "hand over", "add role")
            if ordered or view.have < place.before.have:
                place.disturbed_at = now
            place.opened_at = (place.opened_at or now) if place.is_open else None

    def _follow_people(self):
        world = self.world
        for view in self.incident.view.people:
            standing, is_called = self.standings.get(view.id), view.state != "released" and self.incident.active
            # A change may release someone, and call them as a reserve for another role.
            is_afresh = standing and standing.word and not view.answer and not standing.roles_since.keys() & view.roles
            if standing is None or (is_called and (is_afresh or not standing.is_called)):
                person, messages = world.roster.people[view.id], standing.messages if standing else []
                standing = self.standings[view.id] = Standing(person, world.now, world.step, view, view, messages)
            else:
                standing.was_called = standing.is_called
            standing.before, standing.view, standing.is_called = standing.view, view, is_called
            if standing.said_yes and view.roles != standing.before.roles and self.is_busy(standing.person):
                standing.perhaps_taken = True  # a concurrent role let both stand, and a further role may not
            if standing.word and not view.answer and _is_anothers(world, standing.word.phone, standing.person):
                standing.word = standing.eta_word = None
                standing.taken = False  # there is no yes left to have been replaced
            standing.was_held |= self.incident.drill and bool(view.committed_to)
            standing.last_called_in = world.step if is_called else standing.last_called_in
            standing.roles_since = {role: standing.roles_since.get(role, world.now) for role in view.roles}
