"""Plans, the roster, incidents and their log."""

import secrets

from alembic import op
from sqlalchemy import BigInteger, Boolean, Column, Double, Integer, Text

revision = "0001"
down_revision = None


def upgrade() -> None:
    postgresql = op.get_context().dialect.name == "postgresql"
    op.create_table(
        "site",
        Column("id", Integer, primary_key=True, autoincrement=False),
        Column("revision", BigInteger, nullable=False),
        Column("roster_revision", BigInteger, nullable=False),
        Column("opt_out_revision", BigInteger, nullable=False),
        Column("data", Text, nullable=False),
        Column("secret", Text, nullable=False),
    )
    op.execute(f"INSERT INTO site VALUES (1, 0, 0, 0, '{{}}', '{secrets.token_hex(32)}')")
    op.create_table(
        "plans",
        Column("id", Text, primary_key=True),
        Column("version", Integer, primary_key=True, autoincrement=False),
        Column("loaded_at", Double, nullable=False),
        Column("source", Text, nullable=False),
        Column("data", Text, nullable=False),
    )
    op.create_table(
        "people",
        Column("id", Text, primary_key=True),
        Column("position", Integer, nullable=False),
        Column("data", Text, nullable=False),
    )
    op.create_table(
        "roster_facts",
        Column("kind", Text, primary_key=True),
        Column("key", Text, primary_key=True),
        Column("data", Text, nullable=False),
    )
    op.create_table("opt_outs", Column("phone", Text, primary_key=True), Column("at", Double, nullable=False))
    op.create_table(
        "tokens",
        Column("digest", Text, primary_key=True),
        Column("name", Text, nullable=False),
        Column("role", Text, nullable=False),
        Column("created_at", Double, nullable=False),
        Column("revoked_at", Double),
    )
    op.create_table(
        "users",
        Column("key", Text, primary_key=True),
        Column("name", Text, nullable=False),
        Column("role", Text, nullable=False),
        Column("password_hash", Text),
        Column("created_at", Double, nullable=False),
    )
    op.create_table(
        "sessions",
        Column("digest", Text, primary_key=True),
        Column("user_key", Text, nullable=False),
        Column("created_at", Double, nullable=False),
        Column("renewed_at", Double, nullable=False),
    )
    op.create_table(
        "sign_in_links",
        Column("digest", Text, primary_key=True),
        Column("user_key", Text, nullable=False),
    )
    op.create_table(
        "incidents",
        Column("id", Text, primary_key=True),
        Column("number", BigInteger, nullable=False),
        Column("ref", Text, nullable=False),
        Column("drill", Boolean, nullable=False),
        Column("test", Boolean, nullable=False),
        Column("stood_down_at", Double),
        Column("anonymised", Boolean, nullable=False),
        Column("wake_at", Double),
        Column("revision", BigInteger, nullable=False),
        Column("data", Text, nullable=False),
    )
    for column in ("number", "ref", "stood_down_at", "wake_at", "revision"):
        op.create_index(f"incidents_by_{column}", "incidents", [column], unique=column == "number")
    op.create_index("incidents_by_test", "incidents", ["test", "number"])
    for name in ("responders", "messages", "alarms", "sittings", "bulletins", "timers"):
        op.create_table(
            name,
            Column("incident_id", Text, primary_key=True),
            Column("number", Integer, primary_key=True, autoincrement=False),
            Column("revision", BigInteger, nullable=False),
            Column("data", Text, nullable=False),
        )
        if postgresql:
            op.create_index(f"{name}_by_revision", name, ["incident_id", "revision"])
    op.create_table(
        "log",
        Column("incident_id", Text, primary_key=True),
        Column("seq", Integer, primary_key=True, autoincrement=False),
        Column("at", Double, nullable=False),
        Column("kind", Text, nullable=False),
        Column("actor", Text, nullable=False),
        Column("text", Text, nullable=False),
        Column("details", Text, nullable=False),
        Column("salt", Text),
        Column("digest", Text, nullable=False),
        Column("hash", Text, nullable=False),
    )
    _make_log_append_only(postgresql)
    op.create_table(
        "inbox",
        Column("id", Text, primary_key=True),
        Column("channel", Text, nullable=False),
        Column("received_at", Double, nullable=False),
        Column("sender", Text, nullable=False),
        Column("text", Text, nullable=False),
        Column("incident_id", Text),
    )
    op.create_index("inbox_by_time", "inbox", ["received_at", "id"])
    op.create_table(
        "idempotency",
        Column("key", Text, primary_key=True),
        Column("fingerprint", Text, nullable=False),
        Column("at", Double, nullable=False),
        Column("result", Text, nullable=False),
    )
    op.create_index("idempotency_by_time", "idempotency", ["at"])
    op.create_table(
        "alerts",
        Column("number", BigInteger, primary_key=True, autoincrement=False),
        Column("digest", Text, nullable=False),
        Column("chain", BigInteger),
        Column("sent", Double, nullable=False),
        Column("received_at", Double, nullable=False),
        Column("data", Text, nullable=False),
    )
    op.create_table(
        "alert_names",
        Column("digest", Text, primary_key=True),
        Column("chain", BigInteger, nullable=False),
        Column("at", Double, nullable=False),
    )
    op.create_table(
        "alert_cases",
        Column("chain", BigInteger, primary_key=True, autoincrement=False),
        Column("plan", Text, primary_key=True),
        Column("open_until", Double),
        Column("changed_at", Double, nullable=False),
        Column("data", Text, nullable=False),
    )
    op.create_index("alerts_by_digest", "alerts", ["digest"], unique=True)
    op.create_index("alerts_by_chain", "alerts", ["chain"])
    op.create_index("alert_cases_by_open_until", "alert_cases", ["open_until"])


def _make_log_append_only(postgresql: bool) -> None:
    kept = " AND ".join(f"NEW.{name} = OLD.{name}" for name in ("incident_id", "seq", "at", "kind", "digest", "hash"))
    conditions = {"DELETE": "", "UPDATE": f"WHEN (NOT (OLD.salt IS NOT NULL AND NEW.salt IS NULL AND {kept}))"}
    refusal = "BEGIN SELECT RAISE(ABORT, 'the log is append-only'); END"
    if postgresql:
        refusal = "EXECUTE FUNCTION refuse_log_change()"
        op.execute(
            "CREATE FUNCTION refuse_log_change() RETURNS trigger LANGUAGE plpgsql AS "
            "$$ BEGIN RAISE EXCEPTION 'the log is append-only'; END $$"
        )
    for verb, condition in conditions.items():
        op.execute(f"CREATE TRIGGER log_no_{verb.lower()} BEFORE {verb} ON log FOR EACH ROW {condition} {refusal}")
