"""Calls through a real PBX: what the far end hears, and whether its keys come back."""
