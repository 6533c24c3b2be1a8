"""A channel is one row and one module. The table is read at import, so this runs on a copy in a process of its own."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

from tests.site.databases import migrated_sqlite

ROOT = Path(__file__).parents[2]

ROW = """
    "beeper": Traits(
        name=sentence("beeper"),
        label=sentence("Beeper"),
        units=("beep", "beeps"),
        address="shared",
        roster_field="call_sign",
        preference=25,
        wakes=True,
    ),
"""
MODULE = """
from channels.wording.briefing import brief
from channels.wording.worded_message import WordedMessage

def compose(plan, notice, sample_link):
    briefing = brief(plan, notice)
    return WordedMessage(notice.kind, f"{briefing.banner} {briefing.headline}"[:24], notice)
"""
PLAN = """
id: hill
title: Lost walker
timezone: Europe/Oslo
stages: {search: SEARCH}
locations: {ridge: The north ridge of the hill}
roles: {team: {label: Team, need: 2}}
callouts: [{roles: [team]}]
escalations:
  default:
    - {channels: [beeper], wait: 2m}
    - {channels: [sms], wait: 2m}
"""
ROSTER = "name,role,phone,call_sign\nAnna Ek,team,+46701740621,Hill 1\nBo Lind,team,+46701740622,Hill 2\n"
CALL_OUT = f"""
import asyncio, json, sys
from dispatcher.commands.activations import Activation, activate
from policies.operations.stand_down import stand_down
from tests.site.site import Site

async def call_out():
    site = Site(sys.argv[1])
    await site.start()
    await site.load({PLAN!r}, {ROSTER!r})
    incident = await site.run(lambda work: activate(work, Activation("hill", "search", False, location="ridge")))
    await site.phones("Anna")[0].replies("1")
    await site.clock.advance(minutes=2)

    async def end(work):
        stand_down(work.edit(incident), work.moment)

    await site.run(end)
    await site.kill()
    print(json.dumps([(sent.channel, sent.outgoing.address, sent.text) for sent in site.carrier.sent]))

asyncio.run(call_out())
"""


async def test_a_ladder_uses_a_one_way_channel_that_no_rule_knows(tmp_path):
    for package in ("config", "channels"):
        shutil.copytree(ROOT / package, tmp_path / package)
    table = tmp_path / "config/channels.py"
    table.write_text(table.read_text().replace("\nCHANNELS = {", "\nCHANNELS = {" + ROW))
    (tmp_path / "channels/media/beeper.py").write_text(MODULE)
    await migrated_sqlite(tmp_path / "tocsin.db")

    sent = _sent_by_the_copy_in(tmp_path)

    def received(address):
        return [(channel, text.splitlines()[0]) for channel, to, text in sent if to == address]

    beeps = [("beeper", "CALL-OUT SEARCH The nort"), ("beeper", "STAND DOWN The north rid")]
    assert received("Hill 1") == received("Hill 2") == beeps
    assert received("+46701740621") == [("sms", "STAND DOWN")]  # she answered from her phone, so it gets the last word
    assert [channel for channel, _ in received("+46701740622")] == ["sms", "sms"]


def _sent_by_the_copy_in(folder):
    command = [sys.executable, "-c", CALL_OUT, f"sqlite:///{folder}/tocsin.db"]
    run = subprocess.run(
        command, cwd=folder, env=os.environ | {"PYTHONPATH": str(ROOT)}, capture_output=True, text=True, timeout=120
    )
    assert run.returncode == 0, run.stderr
    return json.loads(run.stdout.splitlines()[-1])
