"""What is done to an incident as a whole: starting, changing, staffing and ending it."""
