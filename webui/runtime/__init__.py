"""Runs rooms. `web` is the web process's side, `worker` the engine's, and `storage` the data."""
