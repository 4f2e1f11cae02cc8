"""What if: an order replayed with other terms, settings or rules, and swept over a range."""
