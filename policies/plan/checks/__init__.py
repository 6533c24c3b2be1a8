"""What `tocsin plan check` finds in a plan: errors that refuse it, and warnings."""
