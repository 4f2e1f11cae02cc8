"""Auction cards and their forms."""
