"""The scenario language, and `Session`: an engine with its history."""
