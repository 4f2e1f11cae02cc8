"""Scenarios, recordings and downloads."""
