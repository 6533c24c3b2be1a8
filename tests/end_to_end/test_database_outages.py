"""An activation that cannot be stored is refused aloud, and the daemon recovers by itself."""

import errno
import os
import resource
import subprocess

import pytest

from dispatcher.store.backups import copy_site
from dispatcher.store.opening import open_database
from tests.peers.loopback import until

ANNA = "+46701740621"
ACTIVATION = {"plan": "port", "drill": False, "stage": "distress", "colour": "red", "location": "quay"}


@pytest.fixture
def small_disk(tmp_path):
    (folder := tmp_path / "disk").mkdir()
    if subprocess.run(["mount", "-t", "tmpfs", "-o", "size=32m", "tmpfs", folder], check=False).returncode:
        pytest.skip("mounting a tmpfs needs root")
    yield folder
    subprocess.run(["umount", "--lazy", folder], check=True)


async def start_on(daemon, url):
    async with open_database(daemon.database_url) as furnished, open_database(url) as database:
        await copy_site(furnished, database)
    await daemon.start(database_url=url)


async def is_refused(daemon, cause):
    response = await daemon.request("POST", "/incidents", ACTIVATION | {"text": "Refused"})
    assert (response.status_code, cause in response.text) == (503, True), response.text
    assert [(await daemon.http.get(path)).status_code for path in ("/healthz", "/readyz")] == [200, 503]


async def recovers_having_sent_nothing(daemon, twilio):
    await until(daemon.is_ready, "the daemon to recover")
    assert twilio.texts() == twilio.calls() == []
    incident = await daemon.post("/incidents", **ACTIVATION, text="Accepted")
    assert "Accepted" in (await twilio.text_to(ANNA)).text
    assert [one["id"] for one in (await daemon.get("/incidents"))["incidents"]] == [incident["id"]]


async def test_postgresql_stops(daemon, twilio, postgres):
    await start_on(daemon, postgres.empty_database())
    postgres.stop()
    try:
        await is_refused(daemon, "Cannot use the database")
    finally:
        postgres.start()
    await recovers_having_sent_nothing(daemon, twilio)


async def test_the_disk_fills(small_disk, daemon, twilio):
    await start_on(daemon, f"sqlite:///{small_disk}/tocsin.db")
    with pytest.raises(OSError, match=os.strerror(errno.ENOSPC)):
        (small_disk / "filler").write_bytes(bytes(32 * 2**20))
    await is_refused(daemon, "disk is full")
    (small_disk / "filler").unlink()
    await recovers_having_sent_nothing(daemon, twilio)


async def test_writes_fail_although_the_disk_seems_to_have_room(daemon, twilio):
    """As under a quota."""
    await daemon.start()
    pid = daemon._serves[-1]._child.pid
    usual = resource.prlimit(pid, resource.RLIMIT_FSIZE)
    resource.prlimit(pid, resource.RLIMIT_FSIZE, (1, usual[1]))
    await is_refused(daemon, "disk I/O error")
    resource.prlimit(pid, resource.RLIMIT_FSIZE, usual)
    await recovers_having_sent_nothing(daemon, twilio)
