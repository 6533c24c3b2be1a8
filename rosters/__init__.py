"""People, their roles, and the files they are kept in."""
