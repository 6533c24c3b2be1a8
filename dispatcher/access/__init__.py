"""Who may do what: users, tokens, sessions, and responders' links."""
