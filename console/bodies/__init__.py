"""Request bodies that are shared or have checks of their own. A simple one stands beside its route in the API."""
