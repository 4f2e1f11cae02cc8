"""A room's storage: its journal and snapshots, and the replay that loads them."""
