"""Commands that set a site up and look after it, with or without a running daemon."""
