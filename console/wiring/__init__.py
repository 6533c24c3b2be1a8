"""From settings to a running engine with its providers."""
