"""A real PostgreSQL server in a folder of its own."""

import os
import shutil
import signal
import subprocess
import tempfile
import time
from pathlib import Path

from tests.peers.loopback import HOST, free_port, memory_disk, require_program

# No syncing, the least write-ahead log, and few buffers, since emptying a table looks through them all.
_QUICK = ["-F", "--wal_level=minimal", "--max_wal_senders=0", "--shared_buffers=16MB", "--autovacuum=off"]


def _program(name):
    """Debian keeps the server's programs off the path."""
    installed = sorted(Path("/usr/lib/postgresql").glob(f"*/bin/{name}"))
    return str(installed[-1]) if installed else require_program(name)


class Postgres:
    """Runs while entered. Without `durable` it skips syncing to disk, which only a power cut would show."""

    def __init__(self, *, durable=False):
        self.port = free_port()
        self._programs = {name: _program(name) for name in ("initdb", "postgres", "psql")}
        self._options = ["-p", str(self.port), "-h", HOST, "-k", "", *([] if durable else _QUICK)]
        self.url = f"postgresql://tocsin@{HOST}:{self.port}/postgres?sslmode=disable"
        self._parent = None if durable else memory_disk()
        # It refuses to run as root.
        self._as_user = {"user": "postgres", "cwd": "/"} if os.geteuid() == 0 else {}

    def __enter__(self):
        self._folder = tempfile.mkdtemp(prefix="tocsin-postgres-", dir=self._parent)
        if self._as_user:
            shutil.chown(self._folder, "postgres")
        command = [self._programs["initdb"], "-N", "-A", "trust", "-U", "tocsin", "-E", "UTF8", "--no-locale"]
        subprocess.run([*command, self._folder], check=True, capture_output=True, **self._as_user)
        self.start()
        return self

    def __exit__(self, *_):
        self.stop()
        shutil.rmtree(self._folder)

    def start(self):
        command = [self._programs["postgres"], "-D", self._folder, *self._options]
        self._process = subprocess.Popen(command, stderr=subprocess.DEVNULL, **self._as_user)
        deadline = time.monotonic() + 30
        while self._psql("SELECT 1").returncode:
            assert self._process.poll() is None, "PostgreSQL exited"
            assert time.monotonic() < deadline, "PostgreSQL did not start"
            time.sleep(0.05)

    def stop(self):
        """As a crash would: it recovers from its log at the next start."""
        if self._process.poll() is None:
            self._process.send_signal(signal.SIGQUIT)
            self._process.wait()

    def empty_database(self):
        """The same one each time, since emptying it is much quicker than making another."""
        others = "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE application_name = 'tocsin'"
        drop = "SET session_replication_role = replica; DROP SCHEMA IF EXISTS public, spare CASCADE"
        self._psql(f"{others}; {drop}; CREATE SCHEMA public").check_returncode()
        return self.url

    def _psql(self, statement):
        return subprocess.run(
            [self._programs["psql"], "-X", self.url, "-c", statement], capture_output=True, check=False
        )
