"""The web process's side: the calls that views make to rooms, and the sockets."""
