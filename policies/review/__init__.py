"""After every command: what the promises now require for each person, role and alarm, and doing it."""
