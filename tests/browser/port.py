"""The port's daemon, with its simulated phones."""

import csv

from ruamel.yaml import YAML

from tests.peers.daemon import PLAN, ROSTER, Daemon
from tests.peers.loopback import until

PHONES = {row["name"].split()[0]: row["phone"] for row in csv.DictReader(ROSTER.read_text("utf-8").splitlines())}


def write_plan(folder):
    """The port's plan. What happens at sea runs out in seconds; on the quay nothing changes by itself."""
    yaml = YAML(typ="safe")
    yaml.sort_base_mapping_type_on_output = False
    plan = yaml.load(PLAN)
    plan["escalations"]["quick"] = [{"channels": ["sms"], "wait": "2s"}, {"tier": 2, "channels": ["sms"], "wait": "1s"}]
    plan["other_locations"] = True
    plan["roles"]["boat"]["escalation"] = "quick"
    plan["radio"]["patches"] = {
        "bridge": {"join": ["sea-talk", "vhf-16"], "within": "1s", "when": {"location": "sea", "colour": "red"}}
    }
    plan["cap"] = {"rules": [{"stage": "alert", "colour": "red", "location": "quay"}]}
    yaml.dump(plan, folder / "port.yaml")
    return folder / "port.yaml"


class Port(Daemon):
    async def active(self):
        return (await self.get("/incidents?status=active"))["incidents"]

    async def texts_to(self, name, address=None):
        traffic = (await self.get("/sandbox"))["traffic"]
        wanted = (address or PHONES[name], "to_phone")
        return [one["text"] for one in traffic if (one["address"], one["direction"]) == wanted]

    async def gets(self, name, *words, address=None):
        async def received():
            return [text for text in await self.texts_to(name, address) if all(word in text for word in words)]

        return (await until(received, f"{words} on {name}'s phone"))[-1]

    async def replies(self, name, incident, text):
        await self.gets(name, incident["ref"])
        await self.post("/sandbox/texts", phone=PHONES[name], text=text)
