"""Rooms, seats, and who may do what."""
