import json
import sqlite3
from contextlib import closing


def test_verify_names_the_altered_entry_and_checks_a_hash_from_an_export(tocsin, refused):
    for name in ("first", "second"):
        tocsin("token", "create", name, "--role", "viewer")
    latest = json.loads(tocsin("log", "verify", "--json").out)["logs"][0]["hash"]
    assert "Intact: 2 entries" in tocsin("log", "verify", "--hash", latest.upper()).out
    assert "No entry has the hash" in refused("log", "verify", "--hash", "0" * 64)
    with closing(sqlite3.connect("tocsin.db")) as database:
        database.executescript("DROP TRIGGER log_no_update; UPDATE log SET text = 'Nothing' WHERE seq = 2")
    assert "entry 2 has been altered" in refused("log", "verify")


def test_a_database_that_was_not_there_is_not_called_intact(refused):
    assert "nothing to verify" in refused("log", "verify")
