"""What a responder sends back by text, call or page: which incident it is about, and what it does there."""
