"""Attempt ids have the form `incident-number-try`."""


def message_of(attempt: str) -> str:
    """Returns the part of the id that every attempt at one message shares."""
    return attempt.rpartition("-")[0] or attempt
