"""Marks an attempt at a lesson's task, by playing all that was sent on a copy of the market."""
