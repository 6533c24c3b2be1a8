"""One role's call-out: its order, its ladder, who fills it, and its reliefs and release."""
