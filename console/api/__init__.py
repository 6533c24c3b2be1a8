"""The JSON API under /api/v1. The command line and the console's pages are its clients."""
