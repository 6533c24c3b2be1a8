"""Putting messages in an incident's outbox, for people and for MQTT, and taking them back."""
