"""The plan and the rules of a call-out, which do no I/O and read no clock.

A command or a timer records what has happened in an `Incident` (see `state`). Then `review` works out what is owed,
such as messages, timers and alarms.
"""
