"""What providers post to the daemon. Each route checks its provider's own proof of origin."""
