"""Commands that run incidents, as clients of the API."""
