"""Other agencies' alerts: what one says, and what the plan makes of it."""
