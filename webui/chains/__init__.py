"""Importing an option chain."""
