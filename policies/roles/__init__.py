"""Rules about one role: its order, its ladder of escalation steps, who fills it, and its reliefs and release."""
