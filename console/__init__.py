"""What calls the daemon (command line, HTTP API, webhooks, pages), and the wiring of everything else."""
