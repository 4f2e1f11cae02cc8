"""Complex orders and legging orders."""
