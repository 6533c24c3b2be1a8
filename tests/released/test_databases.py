"""A database written by any release opens whole, and its incidents carry on."""

import json
import shutil
import sqlite3
from contextlib import closing

import pytest
from sqlalchemy import select

from config.settings import SQLITE
from dispatcher.store.backups import copy_site, open_backup
from dispatcher.store.opening import open_database
from dispatcher.store.schema import incidents, metadata
from dispatcher.store.verification import verify
from tests.dispatcher.store.test_erasure import erase, found
from tests.dispatcher.store.test_log_chain import faults
from tests.released.write import FOLDER, REPEATABLE
from tests.site.site import Site

RELEASES = sorted(FOLDER.glob("*.db"))


@pytest.fixture(params=RELEASES, ids=lambda file: file.stem)
async def site(request, database_url):
    if database_url.startswith(SQLITE):
        shutil.copy(request.param, database_url.removeprefix(SQLITE))
    else:
        async with open_backup(request.param) as backup, open_database(database_url) as database:
            await copy_site(backup, database)
    site = Site(database_url)
    site.known = json.loads(request.param.with_suffix(".json").read_text("utf-8"))
    site.clock.time, site.tokens = site.known["now"], site.known["tokens"]
    site.incident = {"id": site.known["incidents"]["live"]}
    await site.start()
    yield site
    await site.kill()


def cut_to(value, old):
    """Without the fields that have been added since."""
    if isinstance(value, dict) and isinstance(old, dict):
        return {key: cut_to(value[key], old[key]) for key in old if key in value}
    if isinstance(value, list) and isinstance(old, list) and len(value) == len(old):
        return list(map(cut_to, value, old))
    return value


def test_the_newest_has_rows_in_every_table():
    with closing(sqlite3.connect(f"file:{RELEASES[-1]}?immutable=1", uri=True)) as file:
        assert [name for name in metadata.tables if not file.execute(f"SELECT 1 FROM {name}").fetchone()] == []


async def test_it_reads_as_it_did_and_nothing_is_sent_again(site):
    for path, old in site.known["reads"].items():
        assert cut_to(await site.api(path), old) == old, path
    assert site.unread() == []
    async with site.hub.engine.database.snapshot() as tx:
        verdicts, records = await verify(tx), await tx.fetch(select(incidents.c.id))
    assert len(records) >= len(site.known["incidents"])
    assert [verdict.fault for verdict in verdicts] == [None] * (len(records) + 1)  # and the audit log


async def test_links_sessions_and_idempotency_keys_still_hold(site):
    await site.http.post(site.known["link"], data={"answer": "coming"})
    assert await site.strength("coast-guard") == "1/1 filled"
    site.http.cookies.update(site.known["cookies"])
    assert (await site.http.get("/")).status_code == 200
    assert (await site.api("/incidents", REPEATABLE, key="the drill"))["id"] == site.known["incidents"]["drill"]


async def test_its_incidents_carry_on_to_their_stand_down(site):
    bo, cia, finn = site.phones("Bo", "Cia", "Finn")
    await site.clock.advance(minutes=2)
    await cia.gets_call("Distress").presses("1")
    assert await site.strength("police") == "2/2 filled"
    await site.clock.advance(minutes=13)
    finn.gets_sms("EXERCISE", "Boat check")
    assert [bell["kind"] for bell in site.carrier.published("bell")] == ["ring"]
    site.skip_traffic()
    await site.api("stand-down", {})
    bo.gets_sms("STAND")


async def test_a_person_can_be_erased_from_it(site):
    for incident in site.hub.engine.state.active():
        await site.api(f"/incidents/{incident.overview.id}/stand-down", {})
    await site.clock.advance(minutes=60)
    theirs = ("bo lind", "701740622", "bo@example")
    assert await found(site, theirs)
    await erase(site, "Bo Lind")
    assert await found(site, theirs) == []
    assert await faults(site) == []
