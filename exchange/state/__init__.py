"""What a market holds now. Nothing here decides anything."""
