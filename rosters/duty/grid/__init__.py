"""A rota kept as a grid of names and dates, in a CSV or XLSX file."""
