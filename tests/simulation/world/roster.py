"""Who is on the roster, and in which tier at a given time."""

from dataclasses import dataclass, field
from itertools import count

from tests.simulation.world.plans import CALLED

NAMES = ["Anna", "Bo", "Cia", "Dag", "Eva", "Finn", "Gro", "Hans", "Ida", "Jon", "Kim", "Liv", "Mats", "Nils"]


@dataclass(eq=False)
class Person:
    name: str
    tiers: dict[str, int]  # by role; empty once they have left the roster
    phone: str | None
    email: str | None
    keenness: float  # how likely they are to act on a message
    away_until: float = 0

    def __post_init__(self):
        self.id = self.name.lower()

    def address(self, channel):
        return self.email if channel == "email" else self.phone

    def __str__(self):
        roles = ", ".join(f"{role} {tier}" for role, tier in self.tiers.items())
        ways = " and ".join(filter(None, [self.phone and f"phone {self.phone[-2:]}", self.email and "mail"]))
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
    people: dict[str, Person] = field(default_factory=dict)
    overrides: list[Override] = field(default_factory=list)
    numbers: count = field(default_factory=lambda: count(10))

    @property
    def listed(self):
        return [person for person in self.people.values() if person.tiers]

    def new_number(self):
        return f"+467017406{next(self.numbers)}"

    def at(self, address):
        return [person for person in self.people.values() if address in (person.phone, person.email)]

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
        self.people[person.id] = person
        return person


def draw_roster(dice):
    roster = Roster()
    for role in ["command", "police", "police", "boat", "control", *dice.sample(CALLED, dice.randint(0, 2))]:
        tiers = {other: dice.choice([1, 2]) for other in dice.sample(CALLED, dice.choice([0, 0, 1, 1, 2]))}
        roster.recruit(dice, tiers | {role: 1 if len(roster.people) < 4 else dice.choice([1, 2])})
    if dice.random() < 0.4:
        one, other = dice.sample(list(roster.people.values()), 2)
        other.phone = one.phone
    for role, tier in (("chief", 1), ("chief", 2), ("manager", 1)):
        if dice.random() < 0.25:
            dice.choice(list(roster.people.values())).tiers.setdefault(role, tier)
        elif dice.random() < 0.9:
            roster.recruit(dice, {role: tier} | ({dice.choice(CALLED): 2} if dice.random() < 0.3 else {}))
    return roster
