"""Vehicles and vessels: whether they are crewed, and what they report."""
