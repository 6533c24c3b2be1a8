"""Running commands: transactions, the live copy of the state, the clock, timers and idempotency."""
