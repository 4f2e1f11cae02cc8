"""What stores a room: its journal and snapshots, and the replay that loads them."""
