"""Wording a message for its medium and reading an answer. No I/O."""
