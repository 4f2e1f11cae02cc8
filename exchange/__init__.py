"""A deterministic model of the Nasdaq ISE trading rules: commands in, events out."""
