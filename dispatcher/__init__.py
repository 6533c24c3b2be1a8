"""Carries out what the rules in `policies` decide: runs commands, stores their results and sends the messages."""
