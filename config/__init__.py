"""Settings, and the example plans."""
