"""Two daemons, in this process, on one PostgreSQL database and one manual clock."""

import json
import time

import pytest
from sqlalchemy import select

from config.refusals import Unavailable
from dispatcher.delivery.recording import record_outcomes
from dispatcher.engine.clock import SystemClock
from dispatcher.engine.transactions import Engine
from dispatcher.store import postgresql
from dispatcher.store.opening import open_database
from dispatcher.store.schema import opt_outs
from policies.exchange.outcomes import Refused
from tests.peers.loopback import until
from tests.site.carrier import STALL
from tests.site.site import PLAN, ROSTER, Site


class Pair:
    def __init__(self, url, **settings):
        self.first, self.second = Site(url, **settings), Site(url, **settings)
        self.second.clock, self.second.carrier = self.clock, self.carrier = self.first.clock, self.first.carrier
        self.clock.settle = self.settle

    async def __aenter__(self):
        await self.first.start()
        await self.first.load(PLAN, ROSTER)
        self.second.tokens, self.second.plan = self.first.tokens, self.first.plan
        return self

    async def __aexit__(self, *_):
        await self.first.kill()
        await self.second.kill()

    async def settle(self):
        for _ in range(2):
            for site in (site for site in (self.first, self.second) if site.hub):
                await site.hub.engine.ping()
                await site.settle()


async def test_each_sees_the_others_changes_unasked_and_each_timer_fires_once(postgres):
    async with Pair(postgres.empty_database()) as pair:
        await pair.second.start()
        incident = await pair.first.activate("watch", location="sea")
        await until(lambda: incident["id"] in pair.second.hub.engine.state.incidents)
        finn, gro = pair.second.phones("Finn", "Gro")
        await pair.clock.advance(minutes=4)
        finn.gets_sms()
        finn.gets_call()
        await gro.gets_sms().replies("1")
        assert await pair.first.strength("boat") == "1/1 filled"
        assert not pair.first.unread()


async def test_a_step_back_that_both_see_is_followed_once(postgres):
    async with Pair(postgres.empty_database()) as pair:
        await pair.second.start()
        await pair.first.activate("watch", location="sea")
        (finn,) = pair.first.phones("Finn")
        finn.gets_sms()
        await pair.clock.advance(60)
        await pair.clock.step(-3600)
        await pair.clock.advance(59)
        finn.gets_nothing()
        await pair.clock.advance(1)
        finn.gets_call()
        assert len(await pair.first.log("clock")) == 1


async def test_a_step_of_a_nodes_own_clock_changes_nothing(postgres, monkeypatch):
    async with open_database(postgres.empty_database()) as database:
        engine = Engine(database, SystemClock())
        await engine.ping()
        before, unstepped = engine.clock.now(), time.time
        monkeypatch.setattr(time, "time", lambda: unstepped() - 3600)
        await engine.ping()
        assert engine.clock.now() > before - 60
        assert engine.state.shared.set_back == 0


async def test_they_share_one_rate(postgres):
    async with Pair(postgres.empty_database(), sandbox={"segments_per_second": 0.1}) as pair:
        await pair.second.start()
        await pair.first.activate("distress", "red")
        await pair.clock.advance(minutes=1)
        times = [sent.at for sent in pair.carrier.sent if sent.channel == "sms"]
        assert [round(at - times[0]) for at in times] == [0, 10, 20, 30, 40]


async def test_a_gateways_report_that_reaches_both_is_applied_once(postgres):
    async with Pair(postgres.empty_database()) as pair:
        await pair.second.start()
        incident = await pair.first.activate("distress", "red")
        report = json.dumps({"id": "1", "incident": incident["id"], "call_sign": "JRCC", "answer": "coming"})
        for site in (pair.first, pair.second):
            await site.inbound.report("in/answer", report.encode())
        assert len(await pair.first.log("answer")) == 1


async def test_the_sends_of_a_dead_node_are_taken_over(postgres):
    async with Pair(postgres.empty_database()) as pair:
        (anna,) = pair.first.phones("Anna")
        pair.carrier.spoil("sms", anna.number, STALL)
        await pair.first.activate("watch")
        await pair.second.start()
        await pair.clock.advance(20)
        anna.gets_nothing()  # a slow send is not a dead node
        await pair.first.kill()
        await pair.clock.advance(5)
        anna.gets_sms("WATCH")


async def test_a_late_failure_from_a_node_that_lost_its_lease_changes_nothing(postgres):
    async with Pair(postgres.empty_database()) as pair:
        (anna,) = pair.first.phones("Anna")
        pair.carrier.spoil("sms", anna.number, STALL)
        await pair.first.activate("watch")
        (lane,) = (lane for lane in pair.first.hub.dispatcher.lanes if lane.provider.channel == "sms")
        (claim,) = lane._held.values()
        await pair.first.restart(down_for=5)
        anna.gets_sms("WATCH")
        await pair.first.run(lambda work: record_outcomes(work, [(claim, Refused("The number is not valid"))]))
        assert [one["state"] for one in (await anna.record())["deliveries"]] == ["delivered", "delivered"]


async def test_a_node_that_freezes_with_the_lock_is_evicted_and_cannot_commit(postgres, monkeypatch):
    monkeypatch.setattr(postgresql, "_EVICT", postgresql._EVICT.replace(f"'{postgresql.FROZEN_AFTER} s'", "'0.5 s'"))
    url = postgres.empty_database()

    async def write_while_frozen(frozen, other):
        async with frozen.writing() as stale:
            await stale.put(opt_outs, [("frozen", 1.0)])
            async with other.writing() as tx:
                await tx.put(opt_outs, [("other", 2.0)])

    async with open_database(url) as frozen, open_database(url) as other:
        with pytest.raises(Unavailable):
            await write_while_frozen(frozen, other)
        async with frozen.writing() as tx:
            assert await tx.fetch(select(opt_outs.c.phone)) == [("other",)]
