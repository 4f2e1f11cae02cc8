"""Template tags for the floor's classroom controls."""
