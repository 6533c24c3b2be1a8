"""Scores the reply reader on texts that it was not tuned to."""
