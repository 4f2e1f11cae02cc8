"""Template tags that any screen may load."""
