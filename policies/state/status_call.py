"""The state of one status call, which asks some roles at intervals whether all is well."""

from msgspec import Struct

from config.channels import StatusChannel


class RunningStatusCall(Struct, omit_defaults=True):
    """A status call that is running, from the plan or added by hand."""

    id: str
    title: str
    every: float
    roles: tuple[str, ...]
    channel: StatusChannel
    answer_within: float
    next_at: float | None = None  # None once stopped
    lapsed: bool = False  # the situation no longer matches it
