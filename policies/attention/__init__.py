"""What needs a person: alarms, what raises them outside a call-out, and who is woken."""
