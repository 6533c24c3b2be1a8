"""The world's plans, as plain data, and what the manual says that they mean."""

import random
from functools import cache

from tests.simulation.world.callouts import PLAIN, RELAYED, ZONE, draw_rules

EDITIONS = 24
AXES = {
    "stage": ["watch", "alert", "distress", "spill"],  # the last is of another family
    "colour": ["green", "red"],
    "phase": ["first", "long"],
    "location": ["quay", "sea"],
}
CALLED = ["command", "police", "boat", "control", "medic", "scout"]
PLACES = {"quay": {"muster": "North gate", "berth": "Berth 4"}, "sea": {}}
WOKEN = ["chief", "manager"]
UNITS = {"lifeboat": ["boat", "medic"], "patrol": ["police"]}  # and their crews
OFFICE = "storm@example.org"

_TEXT = {"channels": ["sms", "email"], "wait": "120s"}
_CALL = {"channels": ["voice"], "wait": "90s"}
_RESERVES = {"tier": 2, "channels": ["sms", "voice"], "wait": "120s"}
_LADDERS = [
    [_TEXT, _CALL, _RESERVES, {"report_to": "chief"}],
    [_TEXT, _CALL, _RESERVES],
    [_TEXT, {"report_to": "chief"}, _RESERVES],
    [_TEXT, _RESERVES, {"repeat": 1}, {"report_to": "chief"}],
    [_TEXT, _CALL],
]
_EVERYTHING = {"channels": ["radio", "pager", "push", "sms"], "wait": "120s"}
_GEARED_RESERVES = _RESERVES | {"channels": ["sms", "voice", "radio", "pager", "push"]}
_GEARED_LADDERS = [
    [_EVERYTHING, _CALL, _GEARED_RESERVES, {"report_to": "chief"}],
    [_EVERYTHING, _GEARED_RESERVES],
    [{"channels": ["radio", "pager"], "wait": "120s"}, _CALL | {"channels": ["voice", "push"]}, _GEARED_RESERVES],
    [{"channels": ["push", "radio"], "wait": "120s"}, _TEXT | {"channels": ["pager", "sms"]}, {"report_to": "chief"}],
    [{"channels": ["pager", "push"], "wait": "120s"}, _CALL | {"channels": ["voice", "radio"]}, _RESERVES],
]
LONGEST_WAIT = 120


def seconds(duration):
    return int(duration.removesuffix("s"))


class Plan:
    def __init__(self, data, has_gear):
        self.data, self.has_gear = data, has_gear
        self.roles, self.rules = data["roles"], data["callouts"]
        self.groups = {}  # the roles at each channel and address
        for key, role in self.roles.items():
            for line in role.get("groups", {}).items():
                self.groups.setdefault(line, []).append(key)
        self.confirm_within = seconds(data["confirm_within"])

    def need(self, role, rules):
        if rules and all(rule.get("order") == "inform" for rule in rules):
            return 0
        return max((rule["need"] for rule in rules if "need" in rule), default=self.roles[role]["need"])

    def shift(self, role):
        return seconds(self.roles[role].get("shift", "0s"))

    def notice(self, role):
        return seconds(self.roles[role]["relief_notice"])

    def ladder(self, role):
        return self.data["escalations"][self.roles[role]["escalation"]]

    def length(self, role):
        """Of its ladder, in seconds."""
        ladder = self.ladder(role)
        rounds = 1 + sum(step.get("repeat", 0) for step in ladder)
        return rounds * sum(seconds(step["wait"]) for step in ladder if "wait" in step)

    def channels(self, role, tier):
        """By which the role's ladder reaches a tier."""
        steps = (step for step in self.ladder(role) if step.get("tier", 1) == tier)
        return {channel for step in steps for channel in step.get("channels", ())}

    def within(self, role):
        """In seconds, or "any", or None."""
        within = self.roles[role].get("within")
        return within if within in (None, "any") else seconds(within)

    def is_concurrent(self, role):
        return self.roles[role].get("concurrent", False)

    def report_to(self, role):
        return next((step["report_to"] for step in self.ladder(role) if "report_to" in step), None)

    def wakes(self, role=None):
        """The role that an alarm about this one goes to."""
        anyone = next(filter(None, map(self.report_to, self.roles)), None)
        return (role and self.report_to(role)) or self.data.get("alarms_to") or anyone


def is_worse(before, after):
    ranked = ["colour", "phase"] + ["stage"] * ("spill" not in (before["stage"], after["stage"]))
    return any(AXES[axis].index(after[axis]) > AXES[axis].index(before[axis]) for axis in ranked)


@cache
def edition(number):
    """There are few, since parsing one takes longer than a history."""
    dice, has_gear = random.Random(f"plan {number}"), number >= EDITIONS // 2
    ladders = _GEARED_LADDERS if has_gear else _LADDERS
    roles = {role: {"label": role.title(), "need": 1, "escalation": "default"} for role in [*CALLED, RELAYED, *WOKEN]}
    roles["police"] |= {"need": 2, "radio": ["land"]}
    roles["boat"] |= {"need": dice.choice([1, 2]), "within": "1200s", "escalation": "other", "radio": ["vhf-16"]}
    roles["boat"]["check_in"] = dice.random() < 0.5
    roles["command"] |= dice.choice([{}, {}, {"within": "600s"}, {"check_in": True}])
    roles["control"]["concurrent"] = dice.random() < 0.8
    roles["medic"] |= dice.choice([{}, {"within": "any"}])
    roles[RELAYED]["via"] = "control"
    for role in dice.sample(["command", "police", "boat"], 2) if number % 3 == 1 else ():
        roles[role] |= {"shift": dice.choice(["900s", "1200s"]), "relief_notice": "420s"}
    if has_gear and number % 2:
        roles["boat"]["groups"] = dice.choice([{"radio": "9001"}, {"radio": "9001"}, {"pager": "9002"}])
        roles[dice.choice(["police", "scout"])]["groups"] = dice.choice([{"radio": "9001"}, {"push": "team-room"}])
    status_call = {"title": "Welfare", "every": "900s", "roles": ["boat"], "answer_within": "180s"}
    data = {
        "id": "port",
        "title": "Ferry accident",
        "confirm_within": dice.choice(["120s", "60s"]),
        "timezone": ZONE,
        "stages": {stage: stage.upper() for stage in AXES["stage"]} | {"spill": {"label": "SPILL", "family": "oil"}},
        "colours": {colour: colour.upper() for colour in AXES["colour"]},
        "phases": {"first": "First response", "long": "Long response"},
        "locations": {key: {"label": key.title(), "places": places} for key, places in PLACES.items()},
        "first_report": {"hazards": {"label": "Hazards", "send": True}, "caller": "Caller"},
        "roles": roles,
        "callouts": draw_rules(dice) if number % 4 else PLAIN,
        "escalations": {"default": dice.choice(ladders), "other": dice.choice(ladders)},
        "units": {key: {"label": key.title(), "kind": key, "roles": crew} for key, crew in UNITS.items()},
        "radio": {
            "channels": {key: {"kind": "other", "name": key} for key in ("land", "vhf-16", "vhf-6", "vhf-10")},
            "patches": {"sea-land": {"join": ["land", "vhf-16"], "when": {"stage": "distress", "colour": "red"}}},
        },
        "status_calls": {
            "welfare": status_call | {"channel": dice.choice(["sms", "voice"]), "when": {"phase": "long"}},
        },
        "cap": {
            "rules": [
                {"match": {"event": event}, "stage": stage, "colour": "green", "location": "quay", "wake": wake}
                for event, stage, wake in (("Storm", "watch", True), ("Fog", "watch", False), ("Flood", "alert", True))
            ]
        },
    }
    return Plan(data | dice.choice([{"alarms_to": "manager"}, {"alarms_to": "manager"}, {}]), has_gear)
