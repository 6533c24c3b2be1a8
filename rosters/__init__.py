"""Who can be called: people, their roles and duty periods, and the spreadsheets that list them."""
