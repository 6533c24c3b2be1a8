"""Users, displays and tokens."""
