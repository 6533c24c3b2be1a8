"""Attempt ids have the form `incident-number-try`."""


def message_of(attempt: str) -> str:
    """What every attempt at one message has in common."""
    return attempt.rpartition("-")[0] or attempt
