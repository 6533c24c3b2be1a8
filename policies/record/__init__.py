"""What people write down about an incident, and how their names are later removed from it."""
