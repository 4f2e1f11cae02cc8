"""The walkthrough of an order: its page, its pictures and its single file."""
