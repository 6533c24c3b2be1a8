"""Whether a plan could be carried out with the roster as it is."""
