"""Commands that need several rules, or the store as well. Each runs inside one `UnitOfWork`."""
