"""The contents of agencies' alerts, log entries that lose names more than once, and details of users and tokens."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.create_table(
        "alert_documents",
        sa.Column("number", sa.BigInteger, primary_key=True, autoincrement=False),
        sa.Column("alert", sa.Text, nullable=False),
        sa.Column("xml", sa.Text, nullable=False),
    )
    _allow_repeated_erasure()
    for table in ("users", "tokens"):
        op.add_column(table, sa.Column("details", sa.Text, nullable=False, server_default="{}"))
    op.add_column("sign_in_links", sa.Column("expires_at", sa.Double))


def _allow_repeated_erasure() -> None:
    is_postgresql = op.get_bind().dialect.name == "postgresql"
    kept = " AND ".join(f"NEW.{name} = OLD.{name}" for name in ("incident_id", "seq", "at", "kind", "digest", "hash"))
    refusal = "BEGIN SELECT RAISE(ABORT, 'the log is append-only'); END"
    op.execute("DROP TRIGGER IF EXISTS log_no_update" + (" ON log" if is_postgresql else ""))
    op.execute(
        f"CREATE TRIGGER log_no_update BEFORE UPDATE ON log FOR EACH ROW WHEN (NOT (NEW.salt IS NULL AND {kept})) "
        + ("EXECUTE FUNCTION refuse_log_change()" if is_postgresql else refusal)
    )
