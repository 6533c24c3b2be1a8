"""The machine's roster, and what the oracle knows of it and of the port plan without asking the rules."""

import csv

# Bo, Dag and Eva hold several roles, Cia and Gro share a phone, Hans has only email, and Kim has no address at all.
ROSTER = """\
id,name,role,tier,phone,email
anna,Anna Ek,command,1,+46701740621,anna@example.org
bo,Bo Lind,police,1,+46701740622,bo@example.org
bo,Bo Lind,command,1,+46701740622,bo@example.org
cia,Cia Holm,police,1,+46701740623,
dag,Dag Berg,police,2,+46701740624,
dag,Dag Berg,boat,1,+46701740624,
dag,Dag Berg,scout,1,+46701740624,
eva,Eva Strand,coast-guard,1,+46701740625,eva@example.org
eva,Eva Strand,police,2,+46701740625,eva@example.org
eva,Eva Strand,boat,2,+46701740625,eva@example.org
gro,Gro Vik,boat,1,+46701740623,
hans,Hans Dal,hospital,1,,hans@example.org
hans,Hans Dal,command,2,,hans@example.org
kim,Kim Ås,hospital,1,,
jon,Jon Borg,chief,1,+46701740630,
jon,Jon Borg,hospital,2,+46701740630,
"""
ROWS = list(csv.DictReader(ROSTER.splitlines()))
PHONES = {row["id"]: row["phone"] for row in ROWS}
LINES = {
    row["id"]: {line for line in (("sms", row["phone"]), ("voice", row["phone"]), ("email", row["email"])) if line[1]}
    for row in ROWS
}
PEOPLE = list(LINES)
SHARERS = {"cia", "gro"}

ROLES = ["police", "boat", "command", "coast-guard", "hospital", "agency", "scout"]
RELAYED = "agency"
NEEDS = dict.fromkeys(ROLES, 1) | {"police": 2}
WITHIN = {"boat": 20 * 60}
AXES = {
    "stage": ["watch", "alert", "distress"],
    "colour": ["green", "red"],
    "phase": ["first", "long"],
    "location": ["quay", "sea"],
}


def roles_matching(situation):
    stage, red = situation["stage"], situation["colour"] == "red"
    roles = {"command" if situation["location"] == "quay" else "boat"}
    if stage != "watch":
        roles.add("police")
    if red:
        roles |= {"watch": {"scout"}, "alert": set(), "distress": {"coast-guard", "agency", "hospital"}}[stage]
    return roles


def is_worse(before, after):
    return any(AXES[axis].index(after[axis]) > AXES[axis].index(before[axis]) for axis in ("stage", "colour", "phase"))
