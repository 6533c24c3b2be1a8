"""A call-out outlives the database in which it began."""

import asyncio
import json
import os
import re
import signal
from pathlib import Path

import pytest

from dispatcher.store.opening import DaemonRunning, open_database
from tests.peers.daemon import PATIENCE, TOCSIN
from tests.peers.loopback import HOST, free_port
from tests.peers.mail_server import MailServer

BO, CIA = "+46701740622", "+46701740623"


async def test_a_callout_carries_on_after_copy_to_backup_and_restore(daemon, twilio, postgres, tmp_path):
    async def coming():
        return {name for name, person in (await daemon.people(incident)).items() if person["answer"] == "coming"}

    async with MailServer() as mail:
        await daemon.start(smtp=mail.settings())
        incident = await daemon.activate("distress", "red", "quay")
        link = re.search(rf"{daemon.url}/a/[\w-]+", (await mail.mail_to("anna@example.org")).text)[0]
        await twilio.text_to(BO)
        await twilio.text_us(BO, "1")
        await twilio.text_us(CIA, "Hvað\0?")  # PostgreSQL cannot store a NUL
        named = f"{incident['ref']}  LIVE  port distress red quay"

        url = postgres.empty_database()
        copying, second = await daemon.spawn("copy-to", url), await daemon.spawn("serve", TOCSIN_LISTEN="127.0.0.1:0")
        for process, cause in ((copying, "Stop it first"), (second, "Another daemon is using")):
            finished = await process.finished()
            assert (finished.code, cause in finished.err) == (1, True), finished.err
        await daemon.kill()

        assert named in await daemon.output_of("copy-to", url)
        await daemon.start(database_url=url)
        await daemon.http.post(link, data={"answer": "coming"})
        assert await coming() == {"Anna", "Bo"}

        await daemon.output_of("backup", tmp_path / "backup.db")
        await daemon.kill()
        daemon.settings["database_url"] = f"sqlite:///{tmp_path}/restored.db"
        assert named in await daemon.output_of("restore", tmp_path / "backup.db")
        await daemon.start()
        await twilio.text_us(CIA, "1")
        assert await coming() == {"Anna", "Bo", "Cia"}
        assert (await daemon.http.get(link)).status_code == 200

        await daemon.post(f"/incidents/{incident['id']}/stand-down")
        await mail.mail_to("anna@example.org", 2)


async def test_the_manuals_steps_try_a_backup_without_the_sites_providers(daemon, tmp_path):
    await daemon.output_of("backup", backup := tmp_path / "backup.db")
    manual, port = (Path(__file__).parents[2] / "docs" / "production.md").read_text("utf-8"), free_port()
    steps = re.search(r"### Trying a backup.*?```sh\n(.*?)```", manual, re.DOTALL)[1].replace("8113", str(port))
    environment = {"PATH": f"{TOCSIN.parent}:{os.environ['PATH']}", "TMPDIR": str(tmp_path), "BACKUP": str(backup)}
    environment |= {"TOCSIN_DATABASE_URL": daemon.database_url, "TOCSIN_MQTT__HOST": HOST}  # left over in the shell
    shell = await asyncio.create_subprocess_exec(
        "sh", "-ec", steps, env=environment, stderr=asyncio.subprocess.PIPE, start_new_session=True
    )
    try:
        started = json.loads(await asyncio.wait_for(shell.stderr.readline(), PATIENCE))
    finally:
        os.killpg(shell.pid, signal.SIGKILL)
        await shell.wait()
    assert {lane.split()[0] for lane in started["providers"]} == {"sandbox"}
    assert started["database"] not in daemon.database_url


async def test_a_postgresql_database_is_not_free_while_a_daemon_is_connected(postgres):
    url, connected = postgres.empty_database(), asyncio.Event()
    async with open_database(url, alone=True):
        pass
    async with open_database(url, as_daemon=True) as database:
        database.on_change(connected.set)
        await connected.wait()
        with pytest.raises(DaemonRunning, match="Stop it first"):
            async with open_database(url, alone=True):
                pass
