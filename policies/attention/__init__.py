"""Alarms: raising and clearing them, those for outages, strangers and calls for help, and waking people about them."""
