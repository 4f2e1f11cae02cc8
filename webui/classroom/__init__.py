"""Joining a room, and the instructor's desk."""
