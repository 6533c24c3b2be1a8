"""What is known about an incident. The records are stored as JSON, so a new field needs a default."""
