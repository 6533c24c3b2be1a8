"""The records of an incident, and the indexes that keep them quick to search.

The records are stored as JSON, so a field is never renamed, and a new one needs a default.
"""
