"""What would have become of an order, had it or the rules been different."""
