"""The pages for starting and running incidents."""
