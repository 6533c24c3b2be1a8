"""The serving process: its port, its web application, its supervision and its metrics."""
