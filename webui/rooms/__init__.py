"""Rooms and seats, and the access checks on each request."""
