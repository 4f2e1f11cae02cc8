"""What runs in the engine worker: each room's loop, clock and frames."""
