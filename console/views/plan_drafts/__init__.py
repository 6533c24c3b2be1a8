"""What is shown of a plan before it is published. All but `review.py` runs in the plan worker."""
