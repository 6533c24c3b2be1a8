"""Getting queued messages to providers: lanes, pacing, failover and polling."""
