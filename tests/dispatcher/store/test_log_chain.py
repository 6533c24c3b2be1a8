"""The log as an official record: written in, chained, audited, and in the end anonymised."""

import msgspec
import pytest
from sqlalchemy import select, text

from dispatcher.store import schema
from dispatcher.store.log_chain import SITE, entry_of
from dispatcher.store.verification import verify
from policies.state.alarm import Alarm
from tests.site.site import ROSTER


async def faults(site, *anchors):
    async with site.hub.engine.database.snapshot() as tx:
        return [verdict.fault for verdict in await verify(tx, None, anchors) if verdict.fault]


async def tamper(site, *statements):
    """As someone with the database's own password could."""
    async with site.hub.engine.database.writing() as tx:
        on_table = "" if site.settings.database_url.startswith("sqlite") else " ON log"
        for verb in ("update", "delete"):
            await tx.execute(text(f"DROP TRIGGER log_no_{verb}{on_table}"))
        for statement in statements:
            await tx.execute(text(statement.format(ours=f"incident_id = '{site.incident['id']}'")))


async def everything_stored(site):
    """All but the roster and the plans. A row's own repr cuts long values short, so rows become tuples."""
    async with site.hub.engine.database.reading() as tx:
        tables = [table for table in schema.metadata.sorted_tables if table.name not in ("people", "plans")]
        return str([[tuple(row) for row in await tx.fetch(select(table))] for table in tables])


async def whole_incident(site):
    anna, bo = site.phones("Anna", "Bo")
    await site.activate("alert", text="Anna Ek has the key: 070-174 06 21", requested_by="Master Olsen")
    await anna.replies("1\nAnna")
    await bo.replies("is Lisa there?")
    await site.http.post(link := bo.gets_mail().link, data={"tick": (await site.read())["duties"][0]["id"]})
    assert "Done at" in (await site.http.get(link)).text
    await site.api("units", {"call_sign": "Car 9", "kind": "van", "label": "Bo Lind's van"})
    await site.api("log", {"text": "Asked Cia to close gate 2 at 08:10", "why": "bo@example.org bounced"})
    await site.api("stand-down", {})


async def test_late_entries_are_marked_and_a_correction_leaves_the_old_text(site):
    await site.activate("watch")
    await site.clock.advance(90)
    body = {"text": "Closed gate 2", "why": "Smoke", "level": "unit", "unit": "police"}
    first = await site.api("log", body | {"at": "07:55"}, role="coordinator", status=201)
    await site.api("stand-down", {})
    second = await site.api("log", {"text": "It was gate 3", "corrects": first["seq"]})
    old = (await site.api("log"))["entries"][first["seq"] - 1]
    assert old == first | {"corrected_by": [second["seq"]]}
    assert (old["text"], old["why"], old["unit"], old["actor"]) == ("Closed gate 2", "Smoke", "Police", "coordinator")
    assert (old["reconstructed"], old["happened_at"], second["reconstructed"]) == (True, "2027-01-15T07:55:00Z", False)
    assert (await site.api("log/verify"))["hash"] == second["hash"]
    for wrong in ({"corrects": 999}, {"at": "2027-02-01T10:00"}, {"level": "unit"}, {"text": " "}):
        await site.api("log", {"text": "x"} | wrong, status=422)


@pytest.mark.parametrize(
    ("statement", "fault"),
    [
        ("UPDATE log SET text = 'Nothing happened' WHERE {ours} AND seq = 4", "entry 4 has been altered"),
        ("UPDATE log SET text = '[removed]', salt = NULL WHERE {ours} AND seq = 4", "entry 4 has been altered"),
        ("UPDATE log SET actor = 'someone' WHERE {ours} AND seq >= 2", "entry 2 has been altered"),
        ("UPDATE log SET at = at - 60 WHERE {ours} AND seq = 1", "entry 1 has been altered"),
        ("UPDATE log SET details = 'nonsense' WHERE {ours} AND seq = 3", "entry 3 has been altered"),
        ("DELETE FROM log WHERE {ours} AND seq = 3", "entry 3 is missing"),
        ("DELETE FROM log WHERE {ours} AND seq >= 6", "entry 6 is missing"),
        ("DELETE FROM incidents", "entry 1 is missing, with its whole incident"),
        ("DELETE FROM log WHERE incident_id = 'site' AND seq = 2", "entry 2 is missing"),
    ],
)
async def test_verifying_names_the_first_altered_or_missing_entry(site, statement, fault):
    await whole_incident(site)
    assert await faults(site) == []
    await tamper(site, statement)
    assert await faults(site) == [fault]


async def test_changes_to_the_plan_the_roster_and_tokens_are_audited_without_names(site):
    (anna,) = site.phones("Anna")
    await site.api("/roster/imports", content=ROSTER.replace("anna@", "ek@").encode())
    await site.api("/roster/absences", {"person": anna.id, "until": "2027-01-20"}, role="coordinator")
    entries = (await site.api("/audit"))["entries"]
    assert {"plan", "roster", "token", "duty"} == {entry["kind"] for entry in entries}
    assert (entries[-2]["actor"], entries[-2]["text"].splitlines()[1]) == ("admin", f"Changed: {anna.id} (email)")
    assert "Anna" not in str(entries)
    await site.api("/audit", role="operator", status=403)


async def test_retention_removes_the_people_and_the_log_still_verifies(open_site):
    site = await open_site(retention_days=30)
    await whole_incident(site)
    exported = (await site.api("log/verify"))["hash"]
    await site.restart(down_for=29 * 86400)
    assert (await site.read())["people"][0]["name"] == "Anna Ek"

    await site.restart(down_for=2 * 86400)
    stored = await everything_stored(site)
    assert not [w for w in ("Anna", "Lind", "Cia", "Lisa", "Olsen", "4670174", "174 06", "@example") if w in stored]
    person = (await site.read())["people"][0]
    assert (person["name"], person["state"], person["deliveries"][0]["state"]) == ("Person 1", "coming", "delivered")
    assert {"Person 1 is coming (SMS)", "Asked [removed] to close gate 2 at 08:10"} <= set(await site.log())
    assert [(duty["done"], duty["done_by"]) for duty in (await site.read())["duties"]] == [(True, "[removed]")]
    assert exported in [entry["hash"] for entry in (await site.api("log"))["entries"]]
    assert await faults(site) == []
    await site.api("log", {"text": "More"}, status=409)

    await tamper(site, "UPDATE log SET text = 'Person 2 is coming' WHERE {ours} AND seq = 5")
    assert await faults(site) == ["entry 5 has been altered"]


async def stored_sentences(site):
    """Each with the text that it belongs to."""
    async with site.hub.engine.database.reading() as tx:
        entries = map(entry_of, await tx.fetch(select(schema.log).where(schema.log.c.incident_id != SITE)))
        alarms = [msgspec.json.decode(row.data, type=Alarm) for row in await tx.fetch(select(schema.alarms))]
    pairs = [(one.text, one.details and one.details.said) for one in entries]
    return [(words, said) for words, said in (*pairs, *((one.text, one.said) for one in alarms)) if said]


async def test_retention_leaves_no_name_or_number_in_a_stored_sentence(open_site):
    site = await open_site(retention_days=30)
    await whole_incident(site)
    private = ("Anna", "Lind", "Olsen", "174 06")
    before = str([said for _, said in await stored_sentences(site)])
    assert all(word in before for word in private)

    await site.restart(down_for=31 * 86400)
    kept = await stored_sentences(site)
    assert not [word for word in private if word in str(kept)]
    assert all(words.startswith(str(said)) for words, said in kept)
    assert {"Person 1 is coming (SMS)", "Stood down"} <= {str(said) for _, said in kept}
    assert any(said.template == "{name} sent a reply that was not understood" for _, said in kept)
    assert await faults(site) == []

    await tamper(site, "UPDATE log SET details = replace(details, 'is coming', 'cannot come') WHERE {ours}")
    assert len(await faults(site)) == 1


async def test_retention_does_not_hide_an_earlier_alteration(open_site):
    site = await open_site(retention_days=30)
    await whole_incident(site)
    await tamper(site, "UPDATE log SET text = 'Nothing happened' WHERE {ours} AND seq = 4")
    await site.restart(down_for=31 * 86400)
    assert (await site.read())["people"][0]["name"] == "Person 1"
    assert await faults(site) == ["entry 4 has been altered"]


async def test_retention_removes_the_names_in_an_order_that_was_relayed(open_site):
    site = await open_site(retention_days=30)
    await site.activate("distress", "red")
    await site.api("roles", {"role": "agency", "text": "Ring Anna Ek on 070-174 06 21", "go_to": "Bo Lind's shed"})
    await site.api("relays/agency", {})
    await site.api("stand-down", {})
    await site.restart(down_for=31 * 86400)
    stored = await everything_stored(site)
    assert "Ring Person" in stored
    assert not [word for word in ("Anna", "174 06", "Lind") if word in stored]
