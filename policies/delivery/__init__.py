"""A queued message: what it says as it leaves, and what follows from each outcome and receipt."""
