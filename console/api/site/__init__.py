"""Routes about the whole site: its alarms, agencies' alerts, incoming texts, providers and tokens."""
