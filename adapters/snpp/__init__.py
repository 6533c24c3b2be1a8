"""Pages through a paging terminal, by SNPP (RFC 1861)."""

from adapters.adapter import Adapter
from adapters.snpp.settings import SnppSettings

ADAPTER = Adapter(
    name="snpp",
    channels=("pager",),
    section=SnppSettings,
    connection="adapters.snpp.connection:SnppConnection",
)
