"""The pages that a responder opens by a personal link, without signing in."""
