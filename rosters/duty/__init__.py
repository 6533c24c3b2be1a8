"""Duty calendars: importing them, finding the people that they name, and showing who is on duty next."""
