"""The roster, its files, and who is on duty."""
