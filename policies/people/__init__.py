"""One person's part in an incident: their call-out, order, answer and shift, and the news that they get."""
