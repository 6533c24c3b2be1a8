"""The written plan: its schema, how a file is read and checked, and what its rules say about a situation."""
