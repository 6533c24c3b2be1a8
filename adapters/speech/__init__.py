"""Speech made on this machine, for calls over SIP and for the bell. It is not a provider."""
