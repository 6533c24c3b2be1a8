"""What the API, the pages and the commands show. A view shares nothing mutable with the engine."""
