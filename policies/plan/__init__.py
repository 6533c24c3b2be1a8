"""The written plan: its schema, how it is read, and what is checked."""
