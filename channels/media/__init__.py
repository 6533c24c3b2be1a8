"""One module for each channel to people, named as in `config/channels.py`, with its wording and its limits."""
