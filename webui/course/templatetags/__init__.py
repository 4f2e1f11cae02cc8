"""Template tags for a lesson on the floor."""
