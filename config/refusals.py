"""Ways of saying no to a user. The command line prints them and the API turns them into problem documents."""

from collections.abc import Iterable

from config.sentences import Words, sentence


class Refusal(Exception):
    """A request that cannot be carried out. Its message names the cause, and nothing was changed."""

    def __init__(self, message: Words) -> None:
        super().__init__(str(message))
        self.words = message


class Invalid(Refusal):
    """A value is wrong."""

    def __init__(self, field: str, message: Words, allowed: Iterable[str] = ()) -> None:
        self.field = field
        self.allowed = list(allowed)
        listed = sentence("{problem}. Allowed: {values}", problem=message, values=", ".join(self.allowed))
        super().__init__(listed if self.allowed else message)


class Unauthenticated(Refusal):
    """There is no valid token, session or signature."""


class Forbidden(Refusal):
    """The caller is known, and may not do this."""


class NotFound(Refusal):
    """The thing asked for does not exist."""


class Conflict(Refusal):
    """The request is well formed, but the present state forbids it."""


class Outdated(Refusal):
    """The request was made from a version that is no longer the present one."""


class TooLarge(Refusal):
    """A stated size limit was passed."""


class TooMany(Refusal):
    """A stated limit on how often, or how many at once, was passed. Trying again later may work."""


class Unavailable(Refusal):
    """The database cannot be reached or written. Trying again later may work."""
