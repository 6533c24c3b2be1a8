"""Plans, rosters and provider outcomes that several scenarios share."""

from policies.exchange.outcomes import Deferred
from tests.site.site import PLAN, ROSTER

BUSY = Deferred("Busy", retry_after=30)
COMMAND_CHECK = {"title": "Quay check", "every": "10m", "roles": ["command"], "answer_within": "15s"}
DEPUTY = ROSTER + "Kim Ås,command,2,+46701740631,,Harbour,\n"
DEPUTY_CHIEF = ROSTER + "Una Borg,chief,2,+46701740632,,Harbour,\n"
STRANGER = "+46701740660"
SHARED = ROSTER.replace("+46701740623", "+46701740622")  # Cia has the same phone as Bo
# Bo, Dag and Eva hold several roles, Cia and Gro share a phone, Hans has only email, and Kim has no address at all.
MIXED_ROSTER = """\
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


def with_ladder(*steps):
    head, _, rest = PLAN.partition("  default:\n")
    return head + "  default:\n" + "".join(f"    - {{{step}}}\n" for step in steps) + rest[rest.index("\nradio:") :]


def roster_of(**roles):
    """A role that ends in 2 is held as a reserve."""
    rows = [
        f"{name} Ek,{role.rstrip('2')},{2 if role.endswith('2') else 1},+467017406{number}"
        for number, (name, held) in enumerate((roles | {"Jon": "chief"}).items(), 40)
        for role in held.split()
    ]
    return "\n".join(("name,role,tier,phone", *rows))


def calling(*roles):
    return PLAN.replace("roles: [command]}", f"roles: [{', '.join(roles)}]}}")


THREE = calling("command", "hospital", "scout")
