"""Words a message for its channel, and reads what comes back. No I/O.

What each channel can do is in the table in `config/channels.py`, where the rules can see it.
"""
