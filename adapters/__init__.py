"""What the daemon calls. Adapters translate and decide nothing.

Each provider is one folder, listed in table.py. adapter.py and connection.py say what such a folder holds.
"""
