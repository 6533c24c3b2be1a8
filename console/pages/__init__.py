"""The pages: rendered here, acting through the API."""
