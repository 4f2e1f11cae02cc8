"""Strategies, their price limits, and how they trade with each other and with the legs."""
