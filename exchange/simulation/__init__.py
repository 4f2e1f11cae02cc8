"""Seeded streams of commands, and an auditor that checks the engine after each one."""
