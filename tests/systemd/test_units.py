"""The units and their scripts, installed beside the real command as they are in production."""

import os
import pwd
import shutil
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

from tests.peers.daemon import PLAN, ROSTER, TOCSIN
from tests.peers.loopback import require_program

SYSTEMD = Path(__file__).parents[2] / "systemd"


@pytest.fixture
def root():
    with TemporaryDirectory() as name:  # another user cannot enter pytest's own
        root = Path(name)
        root.chmod(0o755)
        for folder in ("bin", "credentials", "state", "home"):
            (root / folder).mkdir(0o755 if folder == "bin" else 0o700)
        (root / "bin/tocsin").symlink_to(TOCSIN)
        for script in ("tocsinctl", "tocsin-backup"):
            shutil.copy(SYSTEMD / script, root / "bin")
        shutil.copy(SYSTEMD / "tocsin.toml", root)
        (root / "credentials/database_url").write_text(f"sqlite:///{root}/state/tocsin.db\n")
        yield root


def run(root, *words, **variables):
    variables |= {"PATH": os.environ["PATH"], "TOCSIN_CONFIG": root / "tocsin.toml"}
    return subprocess.run(words, cwd=root / "home", env=variables, capture_output=True, text=True, timeout=60)


def test_systemd_has_no_complaint(root):
    units = [root / unit.name for kind in ("*.service", "*.timer") for unit in SYSTEMD.glob(kind)]
    for unit in units:
        unit.write_text((SYSTEMD / unit.name).read_text().replace("/opt/tocsin", str(root)))
    verified = run(root, require_program("systemd-analyze"), "verify", *units)
    assert (len(units), verified.returncode) == (4, 0), verified.stderr
    assert "tocsin" not in verified.stderr  # an unknown key is only a warning


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can change user")
def test_an_administrator_imports_a_private_file_into_the_services_database(root):
    shutil.chown(root / "state", "nobody")
    for file, words in ((PLAN, ("plan", "load")), (ROSTER, ("roster", "import"))):
        shutil.copy(file, root / "home")
        finished = run(root, root / "bin/tocsinctl", *words, file.name, TOCSIN_USER="nobody")
        assert finished.returncode == 0, finished.stderr
    assert {file.stat().st_uid for file in (root / "state").iterdir()} == {pwd.getpwnam("nobody").pw_uid}


def test_old_backups_go_only_once_a_new_one_is_written(root):
    folder, secrets = root / "home", {"CREDENTIALS_DIRECTORY": root / "credentials"}
    old = [f"tocsin-2020010{day}T042000Z.db" for day in (1, 2, 3)]
    for name in (*old, "before-upgrade.db"):
        (folder / name).touch()

    (root / "state/tocsin.db").write_text("not a database")
    assert run(root, root / "bin/tocsin-backup", folder, "2", **secrets).returncode != 0
    assert sorted(file.name for file in folder.iterdir()) == ["before-upgrade.db", *old]

    (root / "state/tocsin.db").unlink()
    assert run(root, TOCSIN, "plan", "load", PLAN, **secrets).returncode == 0
    finished = run(root, root / "bin/tocsin-backup", folder, "2", **secrets)
    assert finished.returncode == 0, finished.stderr
    *kept, new = sorted(folder.iterdir())
    assert [file.name for file in kept] == ["before-upgrade.db", old[-1]]
    assert new.read_bytes().startswith(b"SQLite format 3")
