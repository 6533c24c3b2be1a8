"""The Common Alerting Protocol as XML."""
