"""Erasing one person, and retention: nothing of theirs is left anywhere, and everybody else keeps what is theirs."""

import ast
import json
from pathlib import Path

import pytest
from sqlalchemy import select

from config.settings import SQLITE
from dispatcher.store import schema
from dispatcher.store.log_chain import entry_of
from policies.record.patterns import Patterns, words_of
from rosters.mentions import listed, people_in, rewritten
from tests.dispatcher.store.test_log_chain import faults, tamper
from tests.site.phone import Phone
from tests.site.site import ROSTER

SITE_ROSTER = ROSTER.replace("Bo Lind", "Zebedee Þrándur").replace("bo@", "zeb@")
THEIR_WORDS = ("insulin", "kidney", "ankle")
THEIRS = ("zebedee", "rándur", "randur", "701740622", "174 06 22", "zeb@", *THEIR_WORDS)


async def found(site, words, but=()):
    """Searches every table, and the bytes of SQLite's files."""
    async with site.hub.engine.database.reading() as tx:
        tables = [table for table in schema.metadata.sorted_tables if table.name not in but]
        rows = [f"{table.name} {tuple(row)}" for table in tables for row in await tx.fetch(select(table))]
    left = [row for row in rows if any(word in row.casefold() for word in words)]
    if not left and site.settings.database_url.startswith(SQLITE):
        file = Path(site.settings.database_url.removeprefix(SQLITE))
        stored = b"".join(one.read_bytes() for one in file.parent.glob(f"{file.name}*")).lower()
        left = [word for word in words if word.encode() in stored]
    return left


def erase(site, person, **options):
    return site.api("/roster/personal-data", method="DELETE", params={"person": person, "confirm": True}, **options)


async def acknowledge_all(site):
    for alarm in (await site.api("/alarms"))["alarms"]:
        await site.api(f"/alarms/{alarm['key']}/acknowledge", {})


async def rich_incident(site):
    zeb, cia, dag = site.phones("Zebedee", "Cia", "Dag")
    await site.api("/roster/absences", {"person": zeb.id, "until": "2027-01-20"})
    await zeb.replies("9 twisted my ankle")
    await acknowledge_all(site)
    await site.api("/roster/absences", {"person": zeb.id, "until": None})
    later = await site.api("/roster/absences", {"person": zeb.id, "from": "2027-03-01", "until": "2027-03-02"})
    await site.api(f"/roster/absences/{later['id']}", method="DELETE")
    weekly = {"person": zeb.id, "days": ["mon"], "from": "08:00", "to": "09:00"}
    await site.api("/roster/absences/weekly", weekly, status=201)
    await site.activate("alert", text="Key with ZEBEDEE, tel:070-174 06 22.")
    await zeb.replies("1\nbringing my insulin")
    await zeb.replies("what about my kidney?")
    await zeb.replies("1")
    await cia.replies("is the ferry moored?")
    await zeb.replies("9 twisted my ankle")
    await site.clock.advance(minutes=3)
    await site.api("log", {"text": "Rang (zebedee\nþrándur) on 070 174 06 22: no answer", "why": "<Zeb@Example.org>"})
    await site.api("units", {"call_sign": "Car 9", "kind": "van", "label": "Zebedee's van"}, key="van")
    await site.api("handovers", {"role": "police", "from": zeb.id, "to": dag.id})
    await site.api("stand-down", {})
    assert "an alarm about them waits" in str(await erase(site, zeb.id, status=409))
    await zeb.replies("STOP")
    await acknowledge_all(site)
    site.skip_traffic()
    return zeb


@pytest.fixture
async def site(open_site):
    site = await open_site(roster=SITE_ROSTER, retention_days=30)
    yield site
    site.skip_traffic()


async def test_an_erased_person_is_in_no_table_and_no_page_of_the_file(site):
    zeb = await rich_incident(site)
    assert all([await found(site, [word]) for word in THEIRS if word != "randur"])
    erased = await erase(site, "zebedee þrándur")
    assert (erased["left_roster"], erased["opt_out_kept"], len(erased["incidents"])) == (True, True, 2)
    await site.api("log", {"text": "Written afterwards"})
    assert await found(site, (*THEIRS, zeb.id)) == []
    assert {"is the ferry moored?", "Cia Holm sent a reply that was not understood: “is the ferry moored?”"} <= set(
        await site.log()
    )
    await erase(site, "Cia Holm")  # some entries change a second time, and then a third
    await site.restart(down_for=31 * 86400)
    assert await faults(site) == []
    await erase(site, zeb.id, status=404)

    await site.api("/roster/people", {"name": "Back Again", "roles": [{"role": "police"}], "phone": "+46701740622"})
    assert "+46701740622" in site.hub.engine.state.opted_out
    await zeb.replies("START")
    await site.restart()
    assert site.hub.engine.state.opted_out == set()


async def test_retention_leaves_nothing_of_a_leaver_but_their_opt_out(site):
    zeb = await rich_incident(site)
    await site.api(f"/roster/people/{zeb.id}", method="DELETE")
    await zeb.replies("START")
    await site.restart(down_for=31 * 86400)
    await site.hub.engine.database.wipe()  # the daemon's own runs in a thread, which the manual clock does not await
    assert await found(site, (*THEIRS, zeb.id, "moored")) == []
    assert await faults(site) == []


async def test_tocsins_own_sentences_hold_people_and_their_words_only_as_fields(site):
    await rich_incident(site)
    async with site.hub.engine.database.reading() as tx:
        entries = [entry_of(row) for row in await tx.fetch(select(schema.log))]
    names = [person.name for person in site.hub.engine.state.roster.people.values()]
    for entry in entries:
        said, by = (entry.details.said, entry.details.by) if entry.details else (None, "")
        assert by or entry.actor not in names, entry
        if entry.kind != "reply" and not (entry.details and entry.details.quoted):
            bare = str(rewritten(said, lambda _: ("", ""), lambda _: ("", ""))) if said else entry.text
            rest = entry.text.removeprefix(str(said))
            assert not [word for word in names if word in bare], entry
            assert not [word for word in THEIR_WORDS if word in bare + rest], entry


def test_no_rule_puts_a_bare_name_in_a_sentence():
    root, bare = Path(__file__).parents[3], []
    for file in (*root.glob("policies/*/*.py"), *root.glob("dispatcher/commands/*.py")):
        source = file.read_text("utf-8")
        for call in ast.walk(ast.parse(source)) if "person.name" in source else ():
            if isinstance(call, ast.Call) and ast.unparse(call.func).endswith(("sentence", ".log", "moment_of")):
                bare += [f"{file.name}:{call.lineno}"] * ("person.name" in ast.unparse(call))
    assert bare == []


async def test_a_namesake_and_someone_on_the_same_phone_keep_what_is_theirs(open_site):
    site = await open_site(roster=ROSTER + "Bo Lind,police,1,+46701740631,,Police,\nSam Ask,scout,2,+46701740622,,,\n")
    first, second = [one for one in site.hub.engine.state.roster.people.values() if one.name == "Bo Lind"]
    await site.activate("alert")
    for person, words in ((first, "my insulin?"), (second, "my bicycle?")):
        await Phone(site, person).replies(words)
    assert "is active" in str(await erase(site, first.id, status=409))
    await site.api("stand-down", {})
    assert second.id in str(await erase(site, "Bo Lind", status=409))

    held = json.dumps(await site.api("/roster/personal-data", params={"person": first.id}))
    assert all(word in held for word in ("insulin", "+46701740622", "callout"))
    assert not [word for word in ("bicycle", "Anna", "Cia", "Sam", "740631", second.id) if word in held]

    await erase(site, first.id)
    assert await found(site, ("insulin", first.id)) == []
    assert ("Bo Lind", "my bicycle?") in [(one["actor"], one["text"]) for one in (await site.api("log"))["entries"]]
    assert "Bo Lind sent a reply that was not understood: “my bicycle?”" in await site.log()
    assert site.hub.engine.state.roster.on_handset("+46701740622")[0].name == "Sam Ask"
    site.skip_traffic()


@pytest.mark.parametrize("erased_before", [False, True])
async def test_an_erasure_does_not_hide_an_alteration(site, erased_before):
    await site.activate("alert")
    await site.api("stand-down", {})
    if erased_before:
        await erase(site, "Cia Holm")
    await tamper(site, "UPDATE log SET text = text || '!' WHERE {ours} AND text LIKE '%Zebedee%'")
    before = await faults(site)
    await erase(site, "Zebedee Þrándur")
    assert await faults(site) == before != []


@pytest.mark.parametrize(
    ("text", "left"),
    [
        ("tel:070-174 06 22: at 08:10", "tel:[removed]: at 08:10"),
        ("+46 (0)70\n174 06 22 08:10", "[removed] 08:10"),
        ("(070.1740622)", "([removed])"),
        ("_ÁSA\nþórs_, asa thors's van", "_Person 1_, Person 1's van"),
        ("'Asa@Example.org'.", "'[removed]'."),
        ("2027-01-15 at 64.14660, 070-174 06 23", "2027-01-15 at 64.14660, 070-174 06 23"),
    ],
)
def test_patterns_find_a_person_however_they_are_written(text, left):
    patterns = Patterns({words_of("Ása Þórs"): "Person 1"}, (), ("+46701740622", "asa@example.org"), strangers=False)
    assert patterns(text) == left


def test_a_list_of_people_can_be_taken_apart_when_names_hold_commas():
    assert people_in(listed(["1", "2"], ["Ek, Anna", "Bo"])) == [("1", "Ek, Anna"), ("2", "Bo")]


@pytest.mark.parametrize("new_phone", ["+46701740622", "+46701740650"])
@pytest.mark.parametrize("order", [1, -1])
async def test_two_who_held_one_id_during_an_incident_each_have_their_own_words(open_site, new_phone, order):
    site = await open_site(roster="id,name,role,phone\nk7,Zebedee Lind,police,+46701740622\n")

    async def list_as(name, phone):
        person = {"id": "k7", "name": name, "phone": phone, "roles": [{"role": "police", "tier": 1}]}
        await site.api("/roster/people/k7", person | {"email": f"{name.split()[0]}@example.org"}, method="PUT")
        await site.settle()

    await site.activate("alert")
    await site.phones("Zebedee")[0].replies("2")
    await site.phones("Zebedee")[0].replies("what about my kidney?")
    await list_as("Zebedee Lind", "+46701740622")
    await list_as("Quirina Holm", new_phone)
    await site.phones("Quirina")[0].replies("where is my wetsuit?")
    await acknowledge_all(site)
    await site.api("stand-down", {})
    await site.settle()
    (first, first_words), (second, second_words) = [("Zebedee Lind", "kidney"), ("Quirina Holm", "wetsuit")][::order]

    async def held(name):
        return json.dumps(await site.api("/roster/personal-data", params={"person": name}))

    export, kept = await held(first), await held(second)
    assert first_words in export
    assert second not in export
    assert second_words not in export
    await erase(site, first)
    assert await found(site, [first.split()[0].lower(), first_words]) == []
    assert (await held(second)).count(second_words) == kept.count(second_words) > 0
    assert await faults(site) == []
    site.skip_traffic()
