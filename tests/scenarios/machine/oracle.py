"""What must be true of an incident, judged from the API and the carrier alone. Nothing here imports the rules."""

from collections import Counter
from datetime import datetime

from tests.scenarios.machine.cast import LINES, NEEDS, RELAYED, ROWS, SHARERS, WITHIN, is_worse, roles_matching
from tests.scenarios.machine.witness import BRIEFING


def called(view):
    return {person["id"]: person for person in view["people"] if person["state"] != "released"}


def most_places(candidates, places):
    """A maximum matching by exhaustion: every set of places that some seating leaves open."""
    seatings = {tuple(sorted(places))}
    for roles in candidates:
        seatings |= {left[:at] + left[at + 1 :] for left in seatings for at, role in enumerate(left) if role in roles}
    return len(places) - min(map(len, seatings))


class Oracle:
    def __init__(self, view, situation, now):
        self.id, self.view, self.situation = view["id"], view, situation
        self.needs, self.called_at = {}, {}
        self.sent_home = set()  # (person, role)
        self.called_in_move = {}
        self.relayed = self.stood_down = False
        self.call(roles_matching(situation), now)

    def call(self, roles, now):
        for role in roles - self.needs.keys():
            self.needs[role], self.called_at[role] = NEEDS[role], now
            self.sent_home = {pair for pair in self.sent_home if pair[1] != role}
            self.relayed &= role != RELAYED

    def change(self, axes, after, now):
        before, self.situation = self.situation, self.situation | axes
        matched, matches = roles_matching(before), roles_matching(self.situation)
        worse = is_worse(before, self.situation)
        self.call(matches if worse else matches - matched, now)
        for role in () if worse else matched - matches:
            self.needs.pop(role, None)
        for key, person in called(self.view).items():
            if kept := set(person["roles"]) & self.needs.keys():
                assert key in called(after), f"the change released {key}"
                assert kept <= set(called(after)[key]["roles"]), f"the change took a role from {key}"
                assert called(after)[key]["answer"] == person["answer"], f"the change lost the answer of {key}"

    def observe(self, view, attempts, move):
        """After every move."""
        for key in called(view).keys() - called(self.view).keys():
            self.called_in_move[key] = move
        self.view = view
        assert (view["status"] == "stood_down") == self.stood_down
        self._only_the_called_are_briefed(attempts, move)
        if not self.stood_down:
            self._roles_are_as_strong_as_they_can_be()

    def conclude(self, attempts):
        """Once faults have stopped and every ladder has had time to run out."""
        if not self.stood_down:
            self._nobody_due_is_missed(attempts)
        self._the_reached_hear_that_it_is_over(attempts)

    def a_refused_sms_is_followed_by_a_call(self, attempts):
        """At once, so this holds only where calls are not paced."""
        for key, person in () if self.stood_down else called(self.view).items():
            since = self.called_in_move.get(key, 0)
            theirs = [one for one in attempts if one.line in LINES[key] and one.move >= since]
            refused = any(one.refused and one.kind == BRIEFING and one.line[0] == "sms" for one in theirs)
            if refused and person["answer"] is None and key not in SHARERS:
                assert any(one.line[0] != "sms" for one in theirs), f"{key} was not tried another way: {theirs}"

    def _only_the_called_are_briefed(self, attempts, move):
        lines = set() if self.stood_down else {line for key in called(self.view) for line in LINES[key]}
        for attempt in attempts:
            assert attempt.move < move or attempt.kind != BRIEFING or attempt.line in lines, f"uncalled: {attempt}"
            assert attempt.words.startswith("EXERCISE") == self.view["drill"] or attempt.line[0] != "sms"
        over = set()
        for attempt in sorted((one for one in attempts if one.arrived is not None), key=lambda one: one.arrived):
            assert attempt.kind != BRIEFING or attempt.line not in over, f"after the stand-down: {attempt}"
            if attempt.kind == "STAND DOWN":
                over.add(attempt.line)

    def _roles_are_as_strong_as_they_can_be(self):
        roles = {role["role"]: role for role in self.view["roles"] if role["state"] != "released"}
        assert {key: role["need"] for key, role in roles.items()} == self.needs
        people = called(self.view).values()
        assert all(set(person["roles"]) <= roles.keys() for person in people)
        assert all(person["post"] in (None, *self._could_fill(person)) for person in people)
        posts = Counter(person["post"] for person in people)
        alarmed = {alarm["role"] for alarm in self.view["alarms"] if alarm["kind"] == "role_unfilled"}
        for key, role in roles.items():
            assert role["have"] == (role["need"] * self.relayed if key == RELAYED else posts[key])
            assert (role["state"] == "filled") == (role["have"] >= role["need"]), role
            assert role["state"] == "calling" or (key in alarmed) == (role["state"] == "unfilled"), role
        places = [key for key, need in self.needs.items() if key != RELAYED for _ in range(need)]
        filled = sum(min(posts[key], need) for key, need in self.needs.items())
        assert filled == most_places(map(self._could_fill, people), places), f"more places could be filled: {posts}"

    def _could_fill(self, person):
        if person["state"] not in ("coming", "arrived"):
            return []
        expected = datetime.fromisoformat(person["expected_at"]).timestamp() if person["expected_at"] else 0
        return [role for role in person["roles"] if expected <= self.called_at[role] + WITHIN.get(role, expected)]

    def _nobody_due_is_missed(self, attempts):
        states, people = {role["role"]: role["state"] for role in self.view["roles"]}, called(self.view)
        assert "calling" not in states.values(), states
        for row in ROWS:
            key, role = row["id"], row["role"]
            due = role in self.needs and (row["tier"] == "1" or states[role] == "unfilled")
            if due and (key, role) not in self.sent_home:
                assert role in people.get(key, {}).get("roles", ()), f"{key} was never called as {role}"
        for key, person in people.items():
            theirs = [one for one in attempts if one.line in LINES[key]]
            spoilt = {one.line for one in theirs if one.spoilt}
            since = self.called_in_move.get(key, 0)
            heard = [one for one in theirs if one.kind == BRIEFING and one.arrived is not None and one.move >= since]
            assert heard or person["answer"] or spoilt == LINES[key], f"{key} was missed: {theirs}"
            if heard and not spoilt and key not in SHARERS:
                assert self.situation["stage"].upper() in heard[-1].words, f"{key} has old news: {theirs}"

    def _the_reached_hear_that_it_is_over(self, attempts):
        still_called = set() if self.stood_down else called(self.view).keys()
        for key in LINES.keys() - still_called - (SHARERS if SHARERS & still_called else set()):
            theirs = [one for one in attempts if one.line in LINES[key]]
            heard = [at for at, one in enumerate(theirs) if one.kind == BRIEFING and one.arrived is not None]
            if heard:
                farewells = [one for one in theirs[heard[-1] :] if one.kind in ("STAND DOWN", "RELEASED")]
                hopeless = farewells and {one.line for one in theirs if one.spoilt} == LINES[key]
                assert hopeless or any(one.arrived is not None for one in farewells), f"{key} was not told: {theirs}"
