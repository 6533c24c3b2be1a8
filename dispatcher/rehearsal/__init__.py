"""A call-out in virtual time: the real rules and pacing, with imagined providers and people."""
