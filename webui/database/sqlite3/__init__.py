"""SQLite, with a bounded number of connections."""
