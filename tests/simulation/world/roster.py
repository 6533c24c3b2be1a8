"""Who is on the roster, and in which tier at a given time."""

from dataclasses import dataclass, field
from itertools import count

from tests.simulation.world.plans import CALLED

NAMES = ["Anna", "Bo", "Cia", "Dag", "Eva", "Finn", "Gro", "Hans", "Ida", "Jon", "Kim", "Liv", "Mats", "Nils"]
DEVICES = {"radio": "27400", "pager": "5550", "push": "topic-"}  # how an address begins


@dataclass(eq=False)
class Person:
    name: str
    tiers: dict[str, int]  # by role; empty once they have left the roster
    phone: str | None
    email: str | None
    keenness: float  # how likely they are to act on a message
    away_until: float = 0
    radio: str | None = None
    pager: str | None = None
    push: str | None = None

    def __post_init__(self):
        self.id = self.name.lower()

    def address(self, channel):
        return self.phone if channel in ("sms", "voice") else getattr(self, channel)

    @property
    def addresses(self):
        return tuple(filter(None, (self.phone, self.email, self.radio, self.pager, self.push)))

    @property
    def devices(self):
        """The addresses that wake a sleeper."""
        return set(self.addresses) - {self.email}

    @property
    def voices(self):
        """The devices that they answer from. Each is one voice for all who share it."""
        return tuple(filter(None, (self.phone, self.radio)))

    def __str__(self):
        roles = ", ".join(f"{role} {tier}" for role, tier in self.tiers.items())
        numbered = (f"{name} {at[-2:]}" for name in ("phone", "radio", "pager") if (at := getattr(self, name)))
        ways = " and ".join(filter(None, [*numbered, self.email and "mail", self.push and "push"]))
        return f"{self.name} ({roles}; {ways or 'no address'})"


@dataclass
class Override:
    role: str
    person: str
    replaces: str | None
    start: float
    end: float


@dataclass
class Roster:
    has_gear: bool  # radios, pagers and push
    people: dict[str, Person] = field(default_factory=dict)
    overrides: list[Override] = field(default_factory=list)
    numbers: count = field(default_factory=lambda: count(10))

    @property
    def listed(self):
        return [person for person in self.people.values() if person.tiers]

    def new_number(self):
        return f"+467017406{next(self.numbers)}"

    def new_device(self, channel):
        return f"{DEVICES[channel]}{next(self.numbers)}"

    def at(self, address):
        people = self.people.values() if address else ()
        return [one for one in people if address in (one.phone, one.email, one.radio, one.pager, one.push)]

    def sharers(self, person):
        """Themselves, and whoever has their phone or their radio."""
        return list(dict.fromkeys([person, *(one for voice in person.voices for one in self.at(voice))]))

    def tiers(self, role, now):
        """The tier of everyone who can be called for a role, by id."""
        tiers = {key: person.tiers[role] for key, person in self.people.items() if role in person.tiers}
        for override in self.overrides:
            if override.role == role and override.start <= now < override.end:
                if override.replaces in tiers:
                    tiers[override.replaces] = max(tiers[override.replaces], 2)
                if self.people[override.person].tiers:
                    tiers[override.person] = 1
        return {key: tier for key, tier in tiers.items() if self.people[key].away_until <= now}

    def recruit(self, dice, tiers):
        name = NAMES[len(self.people)]
        phone = self.new_number() if dice.random() < 0.93 else None
        email = f"{name.lower()}@example.org" if dice.random() < (0.1 if phone else 0.7) else None
        person = Person(name, tiers, phone, email, dice.choice([0, 0.3, 0.7, 0.9]))
        if self.has_gear:
            for channel in (gear := dice.sample(list(DEVICES), dice.choice([0, 1, 1, 1, 2]))):
                setattr(person, channel, self.new_device(channel))
            if gear and dice.random() < 0.4:
                person.phone = person.email = None
        self.people[person.id] = person
        return person


def draw_roster(dice, has_gear):
    roster = Roster(has_gear)
    for role in ["command", "police", "police", "boat", "control", *dice.sample(CALLED, dice.randint(0, 2))]:
        tiers = {other: dice.choice([1, 2]) for other in dice.sample(CALLED, dice.choice([0, 0, 1, 1, 2]))}
        roster.recruit(dice, tiers | {role: 1 if len(roster.people) < 4 else dice.choice([1, 2])})
    if dice.random() < 0.4:
        one, other = dice.sample(list(roster.people.values()), 2)
        other.phone = one.phone
    for channel in ("radio", "pager") if has_gear else ():
        if dice.random() < 0.35:
            one, other = dice.sample(list(roster.people.values()), 2)
            for person in (one, other):
                setattr(person, channel, getattr(one, channel) or roster.new_device(channel))
    for role, tier in (("chief", 1), ("chief", 2), ("manager", 1)):
        if dice.random() < 0.25:
            dice.choice(list(roster.people.values())).tiers.setdefault(role, tier)
        elif dice.random() < 0.9:
            roster.recruit(dice, {role: tier} | ({dice.choice(CALLED): 2} if dice.random() < 0.3 else {}))
    return roster
