"""Reading a roster from a CSV or XLSX file as people really save them, and writing one."""
