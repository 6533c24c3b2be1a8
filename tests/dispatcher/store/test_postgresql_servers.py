"""Reaching PostgreSQL through a pooler, and among several hosts."""

import asyncio
import socket
import time

import pytest
from sqlalchemy import select

from config.refusals import Invalid, Unavailable
from dispatcher.store.opening import open_database
from dispatcher.store.postgresql_servers import Servers
from dispatcher.store.schema import opt_outs
from tests.peers.go_betweens import pgbouncer
from tests.peers.loopback import HOST, free_port


async def test_two_nodes_work_through_pgbouncer(postgres, tmp_path):
    postgres.empty_database()
    async with pgbouncer(tmp_path, postgres.port) as port:
        url, changed = f"postgresql://tocsin@{HOST}:{port}/postgres", asyncio.Queue()
        async with open_database(url) as one, open_database(url) as other:
            other.on_change(lambda: changed.put_nowait(True))
            await asyncio.wait_for(changed.get(), 10)  # it is listening
            async with one.writing() as tx:
                assert await tx.driver.fetchval("SHOW lock_timeout") == "1s"
                await tx.put(opt_outs, [("+46701740621", 1.0)])
            await asyncio.wait_for(changed.get(), 10)
            async with other.reading() as tx:
                assert await tx.fetch(select(opt_outs.c.phone)) == [("+46701740621",)]


async def test_dead_and_silent_hosts_are_passed_over_and_cost_time_only_once(postgres):
    with socket.create_server((HOST, 0)) as silent:
        hosts = ",".join(f"{HOST}:{port}" for port in (free_port(), silent.getsockname()[1], postgres.port))
        servers = Servers(f"postgresql://tocsin@{hosts}/postgres?connect_timeout=1&target_session_attrs=read-write")
        await (await servers.connect()).close()
        began = time.monotonic()
        await (await servers.connect()).close()
        assert time.monotonic() - began < 1


async def test_hosts_may_be_in_the_query(postgres):
    servers = Servers(f"postgres:///postgres?user=tocsin&host={HOST},{HOST}&port={free_port()},{postgres.port}")
    driver = await servers.connect()
    assert await driver.fetchval("SELECT inet_server_port()") == postgres.port
    await driver.close()


async def test_a_server_that_cannot_be_written_is_not_taken(postgres):
    hosts = f"{HOST}:{postgres.port},{HOST}:{free_port()}"
    with pytest.raises(Unavailable, match=r"(?i)read.write") as refusal:
        async with open_database(f"postgresql://tocsin:hunter2@{hosts}/postgres?default_transaction_read_only=on"):
            pass
    assert "hunter2" not in str(refusal.value)


@pytest.mark.parametrize(
    ("rest", "words"),
    [
        ("a:1,b:x/db", "must look like"),
        ("a:99999/db", "must look like"),
        ("/db?host=a,b,c&port=1,2", "must look like"),
        ("a/db?connect_timeout=soon", "connect_timeout"),
        ("a/db?target_session_attrs=best", "target_session_attrs"),
    ],
)
def test_a_bad_address_is_refused_without_quoting_it(rest, words):
    with pytest.raises(Invalid, match=words) as refusal:
        Servers(f"postgresql://tocsin:hunter2@{rest}")
    assert "hunter2" not in str(refusal.value)
