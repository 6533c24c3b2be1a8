"""The console's pages. They are rendered on the server, and their scripts make changes through the API."""
