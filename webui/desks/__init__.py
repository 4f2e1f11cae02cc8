"""Market makers' desks."""
