"""The back office's questions."""
