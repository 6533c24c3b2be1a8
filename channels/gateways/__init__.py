"""The JSON exchanged over MQTT with sirens, displays and radio gateways."""
