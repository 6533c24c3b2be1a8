"""Who is on duty: rotations, imported calendars and one-off overrides."""
