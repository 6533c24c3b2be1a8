"""Reading what a person texts back."""
