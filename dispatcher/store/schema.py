"""The tables. Times are Unix seconds; a `data` column holds a record of `policies.state` or `rosters` as JSON."""

from sqlalchemy import BigInteger, Boolean, Column, Double, Index, Integer, MetaData, Table, Text, false

metadata = MetaData()

# One row. Every command locks it, which is what makes commands run one at a time on any node.
site = Table(
    "site",
    metadata,
    Column("id", Integer, primary_key=True, autoincrement=False),
    Column("revision", BigInteger, nullable=False),
    Column("roster_revision", BigInteger, nullable=False),
    Column("opt_out_revision", BigInteger, nullable=False),
    Column("data", Text, nullable=False),
    Column("secret", Text, nullable=False),  # signs the links that belong to no incident
)

plans = Table(
    "plans",
    metadata,
    Column("id", Text, primary_key=True),
    Column("version", Integer, primary_key=True, autoincrement=False),
    Column("loaded_at", Double, nullable=False),
    Column("source", Text, nullable=False),
    Column("data", Text, nullable=False),
)

people = Table(
    "people",
    metadata,
    Column("id", Text, primary_key=True),
    Column("position", Integer, nullable=False),
    Column("data", Text, nullable=False),
)

# What outlives an import: duty periods, absences and review dates.
roster_facts = Table(
    "roster_facts",
    metadata,
    Column("kind", Text, primary_key=True),
    Column("key", Text, primary_key=True),
    Column("data", Text, nullable=False),
)

opt_outs = Table(
    "opt_outs",
    metadata,
    Column("phone", Text, primary_key=True),
    Column("at", Double, nullable=False),
)

tokens = Table(
    "tokens",
    metadata,
    Column("digest", Text, primary_key=True),
    Column("name", Text, nullable=False),
    Column("role", Text, nullable=False),
    Column("created_at", Double, nullable=False),
    Column("revoked_at", Double),
    Column("details", Text, nullable=False, server_default="{}"),  # `access.tokens.TokenDetails`
)

users = Table(
    "users",
    metadata,
    Column("key", Text, primary_key=True),
    Column("name", Text, nullable=False),
    Column("role", Text, nullable=False),
    Column("password_hash", Text),
    Column("created_at", Double, nullable=False),
    Column("details", Text, nullable=False, server_default="{}"),  # `access.users.UserDetails`
)

sessions = Table(
    "sessions",
    metadata,
    Column("digest", Text, primary_key=True),
    Column("user_key", Text, nullable=False),
    Column("created_at", Double, nullable=False),
    Column("renewed_at", Double, nullable=False),
)

sign_in_links = Table(
    "sign_in_links",
    metadata,
    Column("digest", Text, primary_key=True),
    Column("user_key", Text, nullable=False),
    Column("expires_at", Double),  # null for the demo's link, which works again and again
)

incidents = Table(
    "incidents",
    metadata,
    Column("id", Text, primary_key=True),
    Column("number", BigInteger, nullable=False),
    Column("ref", Text, nullable=False),
    Column("drill", Boolean, nullable=False),
    Column("test", Boolean, nullable=False),  # a communications test
    Column("stood_down_at", Double),
    Column("anonymised", Boolean, nullable=False),
    Column("wake_at", Double),  # when it next needs to be in a daemon's memory; null for never
    Column("revision", BigInteger, nullable=False),
    Column("data", Text, nullable=False),
    Column("holder", Boolean, nullable=False, server_default=false()),  # not an incident: see `commands.site_alarms`
    Index("incidents_by_number", "number", unique=True),
    Index("incidents_by_test", "test", "number"),
    Index("incidents_by_ref", "ref"),
    Index("incidents_by_stood_down_at", "stood_down_at"),
    Index("incidents_by_wake_at", "wake_at"),
    Index("incidents_by_revision", "revision"),
)


def _incident_records(name: str) -> Table:
    return Table(
        name,
        metadata,
        Column("incident_id", Text, primary_key=True),
        Column("number", Integer, primary_key=True, autoincrement=False),
        Column("revision", BigInteger, nullable=False),
        Column("data", Text, nullable=False),
        # Only PostgreSQL has other nodes, which ask what changed.
        Index(f"{name}_by_revision", "incident_id", "revision").ddl_if(dialect="postgresql"),
    )


responders = _incident_records("responders")
messages = _incident_records("messages")
alarms = _incident_records("alarms")
sittings = _incident_records("sittings")
bulletins = _incident_records("bulletins")
timers = _incident_records("timers")

# Triggers refuse deletions, and every update but one that removes names and leaves no salt: see `log_chain`.
log = Table(
    "log",
    metadata,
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

# Every incoming text, and the id of every other input that must be applied once.
inbox = Table(
    "inbox",
    metadata,
    Column("id", Text, primary_key=True),
    Column("channel", Text, nullable=False),
    Column("received_at", Double, nullable=False),
    Column("sender", Text, nullable=False),
    Column("text", Text, nullable=False),
    Column("incident_id", Text),
    Index("inbox_by_time", "received_at", "id"),
)

idempotency = Table(
    "idempotency",
    metadata,
    Column("key", Text, primary_key=True),
    Column("fingerprint", Text, nullable=False),
    Column("at", Double, nullable=False),
    Column("result", Text, nullable=False),
    Index("idempotency_by_time", "at"),
)

# Other agencies' CAP messages. Those that cite one another form a chain, numbered after its first.
alerts = Table(
    "alerts",
    metadata,
    Column("number", BigInteger, primary_key=True, autoincrement=False),
    Column("digest", Text, nullable=False),
    Column("chain", BigInteger),
    Column("sent", Double, nullable=False),
    Column("received_at", Double, nullable=False),
    Column("data", Text, nullable=False),
    Index("alerts_by_digest", "digest", unique=True),
    Index("alerts_by_chain", "chain"),
)

alert_documents = Table(
    "alert_documents",
    metadata,
    Column("number", BigInteger, primary_key=True, autoincrement=False),
    Column("alert", Text, nullable=False),  # as it was read, in JSON
    Column("xml", Text, nullable=False),
)

alert_names = Table(
    "alert_names",
    metadata,
    Column("digest", Text, primary_key=True),
    Column("chain", BigInteger, nullable=False),
    Column("at", Double, nullable=False),
)

alert_cases = Table(
    "alert_cases",
    metadata,
    Column("chain", BigInteger, primary_key=True, autoincrement=False),
    Column("plan", Text, primary_key=True),
    Column("open_until", Double),
    Column("changed_at", Double, nullable=False),
    Column("data", Text, nullable=False),
    Index("alert_cases_by_open_until", "open_until"),
)
