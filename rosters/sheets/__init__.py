"""Reading a roster from a spreadsheet, as people save them."""
