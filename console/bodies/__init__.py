"""The bodies of requests that both the API and the pages take, and the kinds of field that all bodies use."""
