"""Rules about one person: their call-out, order, answer and shift, and the news that they get."""
