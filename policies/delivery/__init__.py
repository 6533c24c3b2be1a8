"""What happens to a queued message: whether it leaves, what it says, and what follows from each outcome."""
