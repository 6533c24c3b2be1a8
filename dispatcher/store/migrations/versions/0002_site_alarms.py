"""Records that hold the site's own alarms, and are no incidents."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.add_column("incidents", sa.Column("holder", sa.Boolean, nullable=False, server_default=sa.false()))
