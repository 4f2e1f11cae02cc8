"""The back office's procedures, which record and decide but never block a trade."""
