"""What runs in a web process: the calls that views make to rooms, and the sockets."""
