"""Writes the database that later versions must open: `python -m tests.released.write NAME`.

Run it when a release changes what is stored. Never rewrite the files of an earlier release.
"""

import asyncio
import json
import sys
import tempfile
from pathlib import Path

from dispatcher.access.sessions import create_sign_in_link
from dispatcher.access.users import find_user
from dispatcher.store.backups import write_backup
from tests.site.alerts import alert
from tests.site.radio import PATCHED_PLAN
from tests.site.site import ROSTER, Site

FOLDER = Path(__file__).parent
PLAN = f"""{PATCHED_PLAN}
meetings:
  status: {{title: Status, every: 1h, warn: 5m, roles: [command], channels: sms, agenda: [Situation, Needs]}}
status_calls:
  check: {{title: Boat check, every: 15m, roles: [boat], channel: sms, answer_within: 4m}}
cap:
  rules: [{{match: {{category: met}}, stage: watch, colour: green, location: quay}}]
"""
OF_THE_SITE = [
    "/incidents",
    "/plans",
    "/roster/people",
    "/roster/duty",
    "/texts",
    "/audit",
    "/tokens",
    "/cap/proposals",
]
OF_AN_INCIDENT = ["", "/people", "/meetings", "/cap", "/log?limit=1000"]
REPEATABLE = {"plan": "port", "stage": "watch", "colour": "green", "location": "sea", "drill": True}


async def live_through(site):
    """Leaves a finished incident, a drill in full swing, and a call-out whose ladders are still being climbed."""
    anna, bo, finn, hans, ida = site.phones("Anna", "Bo", "Finn", "Hans", "Ida")
    finished = await site.activate("alert", text="Reykur í vélarrúmi", first_report={"aboard": "212"})
    await anna.replies("1 10")
    await site.api("log", {"text": "Closed gate 2", "why": "Smoke", "level": "unit", "unit": "police"})
    await site.api("stand-down", {"text": "All safe"})
    await ida.replies("STOP")

    rotation = {"turns": [["Finn Sjö"], ["Gro Vik"]], "start": "2027-01-15T06:00", "length": "1d"}
    await site.api("/roster/duty/boat/rotations", {"rotations": [rotation]}, method="PUT")
    drill = await site.api("/incidents", REPEATABLE, key="the drill")
    await finn.replies("arrived")

    site.skip_traffic()
    live = await site.activate("distress", "red", position=[64.15, -21.86], requested_by="Master Olsen")
    await bo.replies("coming in 15 min")
    await hans.replies("who is this?")
    await site.api("radio", {"from": "vhf-16", "to": "vhf-6"})
    await site.api("bell", {"title": "News", "in": "3m"})
    await site.api("/cap", content=alert())
    await site.clock.advance(30)
    return {"finished": finished["id"], "drill": drill["id"], "live": live["id"]}


async def write(name, folder):
    site = Site(f"sqlite:///{folder}/tocsin.db")
    await site.start()
    await site.load(PLAN, ROSTER)
    browser = await site.browser("operator")

    async def link_sign_in(work):
        await create_sign_in_link(work.tx, await find_user(work.tx, "operator"))

    await site.run(link_sign_in)
    incidents = await live_through(site)
    paths = [*OF_THE_SITE, *(f"/incidents/{key}{path}" for key in incidents.values() for path in OF_AN_INCIDENT)]
    known = {
        "now": site.clock.now(),
        "incidents": incidents,
        "tokens": site.tokens,
        "cookies": dict(browser.cookies),
        "link": site.phones("Eva")[0].gets_mail().link,
        "reads": {path: await site.api(path) for path in paths},
    }
    await write_backup(site.hub.engine.database, FOLDER / f"{name}.db")
    await site.kill()
    return known


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        facts = asyncio.run(write(sys.argv[1], scratch))
    (FOLDER / f"{sys.argv[1]}.json").write_text(json.dumps(facts, ensure_ascii=False) + "\n", "utf-8")
