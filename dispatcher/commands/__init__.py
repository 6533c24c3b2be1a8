"""Commands that need more than one rule, or the store as well: each takes a unit of work."""
