"""Sizes that the gate and the commands must agree on, kept apart so that a command need not import the server."""

MAX_CAP_BYTES = 1024 * 1024
