"""Starting, reading, changing and staffing incidents."""
