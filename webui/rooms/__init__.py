"""Rooms and seats, and the checks on who is asking."""
