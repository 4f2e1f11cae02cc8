"""The engine worker's side: each room's loop, clock and frames."""
