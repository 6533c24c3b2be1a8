"""What the daemon calls: carriers, mail servers, brokers. Adapters translate and decide nothing."""
