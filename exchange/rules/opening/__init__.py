"""Rule 701: the opening price, and the steps of a rotation."""
