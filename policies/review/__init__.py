"""The review that follows every command: it works out what each person, role and alarm is owed, and does it."""
