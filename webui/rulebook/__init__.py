"""A page for each rule."""
