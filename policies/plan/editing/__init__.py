"""Changing the text of a plan while keeping its comments and layout."""
