"""The engine: commands, the store, the outbox and timers."""
