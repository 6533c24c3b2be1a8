"""The contents of agencies' alerts."""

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
