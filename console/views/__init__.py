"""What the API, pages, records and commands show, and the queries for it. No view shares state with the engine."""
