"""What runs in the SIP process. Only this folder imports baresip."""
