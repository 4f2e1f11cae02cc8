"""The vocabulary: prices, commands, events, reasons and parameters. No behaviour."""
