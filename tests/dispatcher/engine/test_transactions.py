"""Commands, their commits, and what survives them."""

import asyncio
from collections import Counter

import asyncpg
import msgspec
import pytest

from dispatcher.commands.activations import Activation, activate
from dispatcher.store.incidents import load_incident
from dispatcher.store.plans import Plans
from tests.site.site import ROSTER


def note(site, text, crash=False):
    async def command(work):
        (await work.incident(site.incident["id"])).log(work.moment, "note", text)
        if crash:
            raise ValueError(text)

    return site.hub.engine.run(command)


def snapshot(incident):
    muster, outbox = incident.muster, incident.outbox
    records = (incident.overview, muster.everyone, outbox.messages, incident.alarms.all, list(incident.timers))
    counts = (+muster.have, +muster.waiting, muster.asked, +Counter(outbox.holding), set(incident.alarms.open))
    return msgspec.to_builtins(records), counts


@pytest.mark.parametrize(("text", "crash"), [("half-way", True), ("cannot be stored: \ud800", False)])
async def test_a_command_that_fails_takes_no_other_with_it(site, text, crash):
    await site.activate("watch")
    request = Activation("port", "watch", False, "green", "sea")
    before, failed, activated, after = await asyncio.gather(
        note(site, "before"),
        note(site, text, crash),
        site.hub.engine.run(lambda work: activate(work, request)),
        note(site, "after"),
        return_exceptions=True,
    )
    assert isinstance(failed, ValueError | asyncpg.DataError)
    assert (before, after) == (None, None)
    assert await site.log("note") == ["before", "after"]
    (finn,) = site.phones("Finn")
    finn.gets_sms(activated.overview.ref)
    finn.gets_nothing()


async def test_a_caller_who_hangs_up_does_not_stop_the_engine(site):
    await site.activate("watch")
    abandoned = asyncio.create_task(note(site, "abandoned"))
    await asyncio.sleep(0)
    abandoned.cancel()
    await note(site, "next")
    assert await site.log("note") == ["abandoned", "next"]


async def test_what_is_stored_is_what_is_in_memory_at_every_step(site):
    anna, bo, cia, finn = site.phones("Anna", "Bo", "Cia", "Finn")
    incident_id = (await site.activate("distress", "red", "sea"))["id"]
    for phone, reply in [(bo, "yes 10 min"), (cia, "what?"), (finn, "1"), (cia, "2"), (anna, "1"), (bo, "3")]:
        await phone.replies(reply)
        await site.clock.advance(90)
        async with site.hub.engine.database.reading() as tx:
            stored = await load_incident(tx, Plans(), incident_id)
        assert snapshot(stored) == await site.hub.engine.read(incident_id, snapshot)
    before = await site.read(), await site.log(), len(site.carrier.sent)
    await site.restart()
    assert (await site.read(), await site.log(), len(site.carrier.sent)) == before


async def test_a_reply_writes_as_many_rows_with_2000_called_as_with_50(site, monkeypatch):
    async with site.hub.engine.database.reading() as tx:
        transaction, put = type(tx), type(tx).put

    async def rows_written(crowd):
        rows = Counter()

        async def counted(tx, table, written, **options):
            rows[table.name] += len(written)
            await put(tx, table, written, **options)

        await site.load(roster=ROSTER + "".join(f"P {n},police,1,+4670175{n:04},,,\n" for n in range(crowd - 3)))
        incident = await site.activate("alert")
        assert incident["people_total"] == crowd
        with monkeypatch.context() as patch:
            patch.setattr(transaction, "put", counted)
            await site.phones("Bo")[0].replies(f"{incident['ref']} 1")
        assert await site.strength("police") == "1/2 calling"
        await site.api("releases", {"person": site.phones("Bo")[0].id})  # or the next would take him from this one
        return rows

    few = await rows_written(50)
    assert few["responders"] == 1
    assert await rows_written(2000) == few
